#include "document/file/survey_json.h"

#include <map>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/image/codecs.h"
#include "document/captures.h"
#include "document/file/id_json.h"

namespace mullion::inline document {
namespace {

namespace fs = std::filesystem;

constexpr int greatest_side_px = 1 << 20;

SurveyLens readLens(const Field& field) {
  field.allowOnly({"width", "height", "focal_hint_px", "focal_px", "principal_px", "k1", "k2", "k3",
                   "p1", "p2"});
  Lens lens = Lens::ideal(field["width"].integer(1, greatest_side_px),
                          field["height"].integer(1, greatest_side_px), field.numberOr("focal_px"));
  const bool solved = field.find("focal_px").has_value();
  if (solved && lens.focal_px <= 0) {
    field["focal_px"].fail("a focal length must be above zero");
  }
  if (const std::optional<Field> principal = field.find("principal_px")) {
    lens.principal_px = principal->vec2();
  }
  lens.k1 = field.numberOr("k1");
  lens.k2 = field.numberOr("k2");
  lens.k3 = field.numberOr("k3");
  lens.p1 = field.numberOr("p1");
  lens.p2 = field.numberOr("p2");
  return {lens, solved, field.optionalNumber("focal_hint_px")};
}

Pose readPose(const Field& field) {
  field.allowOnly({"R", "C"});
  Pose pose{.centre = field["C"].vec3()};
  const std::vector<Field> rows = field["R"].items(3);
  Mat3& rotation = pose.camera_from_world;
  for (int row = 0; row < 3; ++row) {
    rotation.row(row) = rows[row].vec3();
  }
  if (!rotation.isUnitary(1e-3) || rotation.determinant() < 0) {
    field["R"].fail("this is not a rotation");
  }
  return pose;
}

/// JSON holds only Unicode, so a path in an old code page is written as if it were Latin-1.
fs::path pathIn(const fs::path& folder, const std::string& text) {
  std::string bytes;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const int raise = text[i] == '\xc3' ? 0x40 : 0;
    i += text[i] == '\xc2' || text[i] == '\xc3' ? 1 : 0;
    bytes += static_cast<char>(text[i] + raise);
  }
  std::error_code ignored;
  const bool is_old = !fs::exists(folder / text, ignored) && fs::exists(folder / bytes, ignored);
  return (folder / (is_old ? bytes : text)).lexically_normal();
}

Photo readPhoto(const Field& field, const fs::path& folder) {
  field.allowOnly({"name", "path", "sha256", "lens", "pose", "rms_px", "colour_key", "occluders",
                   "id", "capture"});
  const fs::path path = field["path"].text();
  if (path.string().find('\0') != std::string::npos) {
    field["path"].fail("a path cannot hold a zero byte");
  }
  Photo photo{.name = field.textOr("name", path.filename().string()),
              .path = pathIn(folder, path.string()),
              .sha256 = field.textOr("sha256"),
              .rms_px = field.optionalNumber("rms_px"),
              .colour_key = field.flag("colour_key"),
              .capture = {readId(field, "capture")},
              .id = {readId(field, "id")}};
  if (const std::optional<Field> pose = field.find("pose")) {
    photo.pose = readPose(*pose);
  }
  for (const Field& ring : field.list("occluders")) {
    std::ranges::transform(ring.items(), std::back_inserter(photo.hidden.emplace_back()),
                           &Field::vec2);
    if (photo.hidden.back().size() < 3) {
      ring.fail("an outline needs at least 3 points");
    }
  }
  return photo;
}

StoredMark readMark(const Field& field, const std::vector<Photo>& photos) {
  field.allowOnly(
      {"photo", "block", "edge", "inset", "standoff", "from", "to", "slack", "proposed"});
  const auto photo = std::ranges::find(photos, field["photo"].text(), &Photo::name);
  if (photo == photos.end()) {
    field.fail(fmt::format("there is no photo '{}'", field["photo"].text()));
  }
  const std::string edge = field["edge"].text();
  const std::size_t slash = edge.find('/');
  if (slash == std::string::npos) {
    field["edge"].fail("name the two faces that meet there, as in front/left");
  }
  const Segment2 stroke{field["from"].vec2(), field["to"].vec2()};
  const Box2 near_photo(Vec2::Constant(-1), Vec2::Constant(2));
  if (!near_photo.contains(stroke.from) || !near_photo.contains(stroke.to)) {
    field.fail("a stroke's ends are parts of the photo's size, from 0 to 1, not pixels");
  }
  return {.photo = photo->id,
          .line = {field["block"].text(), edge.substr(0, slash), edge.substr(slash + 1),
                   field.expressionOrZero("inset"), field.expressionOrZero("standoff")},
          .stroke = stroke,
          .slack = field.numberOr("slack"),
          .is_proposed = field.flag("proposed")};
}

/// Returns its capture too.
std::pair<StoredTie, CaptureId> readTie(const Field& field, const std::vector<Photo>& photos) {
  const std::vector<Field> numbers = field.items();
  if (numbers.size() < 6 || numbers.size() % 3 != 0) {
    field.fail("a tie is a photo's index, x and y, for each of two photos or more");
  }
  StoredTie tie;
  CaptureId capture;
  for (std::size_t i = 0; i < numbers.size(); i += 3) {
    const Vec2 at(numbers[i + 1].number(), numbers[i + 2].number());
    if (at.minCoeff() < 0 || at.maxCoeff() > 1) {
      field.fail("a tie's places are parts of the photo's size, from 0 to 1, not pixels");
    }
    const Photo& photo = photos[numbers[i].integer(0, static_cast<int>(photos.size()) - 1)];
    if (i > 0 && photo.capture != capture) {
      field.fail("a tie's photos must be of one capture");
    }
    capture = photo.capture;
    tie.sightings.push_back({photo.id, at});
  }
  return {std::move(tie), capture};
}

void readTies(const Field& root, Document& document) {
  std::map<CaptureId, std::vector<StoredTie>> ties;
  for (const Field& field : root.list("ties")) {
    auto [tie, capture] = readTie(field, document.photos);
    ties[capture].push_back(std::move(tie));
  }
  for (Capture& capture : document.captures) {
    if (const auto own = ties.find(capture.id); own != ties.end()) {
      capture.ties = std::make_shared<const std::vector<StoredTie>>(std::move(own->second));
    }
  }
}

/// The first capture's scale basis is the root's, as in format 1.
void readCaptures(const Field& root, Document& document) {
  for (const Field& field : root.list("captures")) {
    field.allowOnly({"id", "scale_basis", "scale_open"});
    document.captures.push_back({.id = {readId(field, "id")},
                                 .scale_basis = field.textOr("scale_basis"),
                                 .is_scale_open = field.flag("scale_open")});
  }
  if (const std::optional<Field> basis = root.find("scale_basis")) {
    std::string& first = captureFor(document).scale_basis;
    if (!first.empty()) {
      basis->fail("the first capture has one too; keep only one of them");
    }
    first = basis->text();
  }
}

void writeCaptures(const Document& document, Json& root) {
  std::map<PhotoId, std::size_t> indices;
  for (const Photo& photo : document.photos) {
    indices.emplace(photo.id, indices.size());
  }
  for (const Capture& capture : document.captures) {
    Json json{{"id", capture.id.value}};
    if (!capture.scale_basis.empty()) {
      (&capture == document.captures.data() ? root : json)["scale_basis"] = capture.scale_basis;
    }
    if (capture.is_scale_open) {
      json["scale_open"] = true;
    }
    root["captures"].push_back(std::move(json));
    for (std::size_t i = 0; capture.ties && i < capture.ties->size(); ++i) {
      Json& numbers = root["ties"].emplace_back(Json::array());
      for (const auto& [photo, at] : (*capture.ties)[i].sightings) {
        numbers.insert(numbers.end(), {indices.at(photo), at.x(), at.y()});
      }
    }
  }
}

Json jsonOf(const SurveyLens& source) {
  const Lens& lens = source.lens;
  Json json{{"width", lens.width}, {"height", lens.height}};
  if (source.focal_hint_px) {
    json["focal_hint_px"] = *source.focal_hint_px;
  }
  if (source.solved) {
    json["focal_px"] = lens.focal_px;
    json["principal_px"] = toJson(lens.principal_px);
    for (const auto& [key, value] : {std::pair("k1", lens.k1),
                                     {"k2", lens.k2},
                                     {"k3", lens.k3},
                                     {"p1", lens.p1},
                                     {"p2", lens.p2}}) {
      if (value != 0) {
        json[key] = value;
      }
    }
  }
  return json;
}

Json jsonOf(const Photo& photo, const fs::path& folder) {
  Json json{{"id", photo.id.value},
            {"capture", photo.capture.value},
            {"name", photo.name},
            {"path", decodeText(photo.path.lexically_proximate(folder).generic_string())},
            {"sha256", photo.sha256},
            {"lens", photo.lens}};
  if (photo.pose) {
    for (const auto& row : photo.pose->camera_from_world.rowwise()) {
      json["pose"]["R"].push_back(toJson(Vec3(row)));
    }
    json["pose"]["C"] = toJson(photo.pose->centre);
  }
  if (photo.rms_px) {
    json["rms_px"] = *photo.rms_px;
  }
  if (photo.colour_key) {
    json["colour_key"] = true;
  }
  for (const Ring& ring : photo.hidden) {
    Json& points = json["occluders"].emplace_back(Json::array());
    for (const Vec2& point : ring) {
      points.push_back(toJson(point));
    }
  }
  return json;
}

}  // namespace

void readPhotos(const Field& root, const fs::path& folder, Document& document) {
  std::ranges::transform(root.list("lenses"), std::back_inserter(document.lenses), readLens);
  checkPhotoCount(root.list("photos").size());
  readCaptures(root, document);
  const std::vector<Field> fields = root.list("photos");
  for (const Field& field : fields) {
    document.photos.push_back(readPhoto(field, folder));
  }
  completeIds(document);
  std::map<std::tuple<CaptureId, int, int, std::string>, std::size_t> new_lenses;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Field& field = fields[i];
    Photo& photo = document.photos[i];
    if (const std::optional<Field> lens = field.find("lens")) {
      photo.lens = lens->integer(0, std::numeric_limits<int>::max());
      continue;
    }
    const std::string bytes = readFile(photo.path);
    const ImageInfo info = within(photo.path.string(), [&] { return inspectImage(bytes); });
    const auto [lens, is_new] = new_lenses.try_emplace(
        {photo.capture, info.width, info.height, info.lens_name}, document.lenses.size());
    if (is_new) {
      document.lenses.push_back({Lens::ideal(info.width, info.height, 0), false, info.focal_px});
    }
    photo.lens = lens->second;
    photo.sha256 = sha256(bytes);
  }
  readTies(root, document);
}

void writePhotos(const Document& document, const fs::path& folder, Json& root) {
  for (const SurveyLens& lens : document.lenses) {
    root["lenses"].push_back(jsonOf(lens));
  }
  for (const Photo& photo : document.photos) {
    root["photos"].push_back(jsonOf(photo, folder));
  }
  writeCaptures(document, root);
}

std::vector<StoredMark> readMarks(const Field& building, const std::vector<Photo>& photos) {
  std::vector<StoredMark> marks;
  for (const Field& field : building.list("marks")) {
    marks.push_back(readMark(field, photos));
  }
  return marks;
}

void writeMarks(const std::vector<StoredMark>& marks, const std::vector<Photo>& photos,
                Json& building) {
  for (const auto& [photo, line, stroke, slack, is_proposed] : marks) {
    const auto shown = std::ranges::find(photos, photo, &Photo::id);
    if (shown == photos.end()) {
      fail("a mark is on a photo that is not in the project");
    }
    Json& json = building["marks"].emplace_back(Json{
        {"photo", shown->name}, {"block", line.block}, {"edge", line.face + "/" + line.beside}});
    if (line.inset != Expression()) {
      json["inset"] = toJson(line.inset);
    }
    if (line.standoff != Expression()) {
      json["standoff"] = toJson(line.standoff);
    }
    json["from"] = toJson(stroke.from);
    json["to"] = toJson(stroke.to);
    if (slack != 0) {
      json["slack"] = slack;
    }
    if (is_proposed) {
      json["proposed"] = true;
    }
  }
}

}  // namespace mullion::inline document
