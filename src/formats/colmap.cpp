#include "formats/colmap.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <map>

#include "core/base/files.h"
#include "core/base/limits.h"
#include "core/base/text.h"

namespace mullion::formats {
namespace {

namespace fs = std::filesystem;

struct LensModel {
  std::string_view name;
  /// What each parameter is: f, or x and y for two focal lengths; u v; k1 to k3 as 1 to 3; p q for
  /// p1 and p2; and 0 for one that must be zero. Empty if it is not supported.
  std::string_view terms;
};

/// In the order of their numbers.
constexpr std::array<LensModel, 12> lens_models{{{"SIMPLE_PINHOLE", "fuv"},
                                                 {"PINHOLE", "xyuv"},
                                                 {"SIMPLE_RADIAL", "fuv1"},
                                                 {"RADIAL", "fuv12"},
                                                 {"OPENCV", "xyuv12pq"},
                                                 {"OPENCV_FISHEYE", ""},
                                                 {"FULL_OPENCV", "xyuv12pq3000"},
                                                 {"FOV", ""},
                                                 {"SIMPLE_RADIAL_FISHEYE", ""},
                                                 {"RADIAL_FISHEYE", ""},
                                                 {"THIN_PRISM_FISHEYE", ""},
                                                 {"RAD_TAN_THIN_PRISM_FISHEYE", ""}}};

std::string_view termsOf(std::string_view name) {
  for (const LensModel& model : lens_models) {
    if (lowerCase(std::string(model.name)) == lowerCase(std::string(name))) {
      return model.terms;
    }
  }
  return {};
}

double finite(double value) {
  // Far past any map's coordinates, and safe to square.
  constexpr double greatest = 1e15;
  if (std::isnan(value) || std::abs(value) > greatest) {
    fail("a number is not finite, or is past {:g}", greatest);
  }
  return value;
}

// The two forms hold the same values in the same order, so one parser reads either through these.

class BinarySource {
 public:
  explicit BinarySource(std::string bytes) : bytes_(std::move(bytes)) {}

  std::string place() const { return fmt::format("byte {}", offset_); }
  bool nextRecord() {
    records_ = offset_ == 0 ? whole(8) : records_;
    if (records_ == 0 && offset_ < bytes_.size()) {
      fail("there is more in the file than it counts");
    }
    return records_-- > 0;
  }
  void startList(bool /*on_next_line*/) { items_ = whole(8); }
  bool nextItem() { return items_-- > 0; }
  void endRecord() {}

  std::uint64_t whole(std::size_t size) {
    if (bytes_.size() - offset_ < size) {
      fail("the file is cut off");
    }
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      value |= std::uint64_t{static_cast<unsigned char>(bytes_[offset_++])} << (8 * i);
    }
    return value;
  }
  double number() { return finite(std::bit_cast<double>(whole(8))); }
  std::string lensModel() {
    const std::uint64_t index = whole(4);
    return index < lens_models.size() ? std::string(lens_models[index].name)
                                      : fmt::format("number {}", index);
  }
  std::string name() {
    std::string text;
    while (const auto letter = static_cast<char>(whole(1))) {
      text += letter;
    }
    return text;
  }

 private:
  std::string bytes_;
  std::size_t offset_ = 0;
  std::uint64_t records_ = 0;
  std::uint64_t items_ = 0;
};

class TextSource {
 public:
  explicit TextSource(const std::string& bytes) : text_(decodeText(bytes)) {}

  std::string place() const { return fmt::format("line {}", line_number_); }
  bool nextRecord() {
    while (offset_ < text_.size()) {
      nextLine();
      if (nextItem() && !line_.starts_with('#')) {
        return true;
      }
    }
    return false;
  }
  void startList(bool on_next_line) {
    if (on_next_line) {
      nextLine();
    }
  }
  bool nextItem() {
    line_.remove_prefix(std::min(line_.find_first_not_of(spaces), line_.size()));
    return !line_.empty();
  }
  void endRecord() {
    if (nextItem()) {
      fail("'{}' is one value too many", word());
    }
  }

  std::uint64_t whole(std::size_t /*size*/) { return parsed<std::int64_t>("a whole number"); }
  double number() { return finite(parsed<double>("a number")); }
  std::string lensModel() { return std::string(word()); }
  std::string name() {
    if (!nextItem()) {
      fail("the photo's name is missing");
    }
    const std::string_view rest = std::exchange(line_, {});
    return std::string(rest.substr(0, rest.find_last_not_of(spaces) + 1));
  }

 private:
  static constexpr std::string_view spaces = " \t";

  void nextLine() {
    const std::size_t start = std::min(offset_, text_.size());
    offset_ = std::min(text_.find('\n', start), text_.size()) + 1;
    line_ = std::string_view(text_).substr(start, offset_ - 1 - start);
    ++line_number_;
  }
  std::string_view word() {
    if (!nextItem()) {
      fail("the line ends too soon");
    }
    const std::string_view first = line_.substr(0, line_.find_first_of(spaces));
    line_.remove_prefix(first.size());
    return first;
  }
  template <typename Number>
  Number parsed(std::string_view kind) {
    const std::string_view text = word();
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) {
      fail("'{}' is not {}", text.substr(0, 40), kind);
    }
    return value;
  }

  std::string text_;
  std::string_view line_;
  std::size_t offset_ = 0;
  int line_number_ = 0;
};

template <typename Source>
class Parser {
 public:
  ColmapModel read(const fs::path& folder, const std::string& extension) && {
    readRecords(folder / ("cameras" + extension), &Parser::readLens);
    readRecords(folder / ("images" + extension), &Parser::readShot);
    if (shots_.empty()) {
      fail("{}: it holds no photos", (folder / ("images" + extension)).string());
    }
    std::ranges::sort(shots_, {},
                      [](const Entry& entry) -> const std::string& { return entry.shot.name; });
    for (const Entry& entry : shots_) {
      if (!shot_indices_.emplace(entry.id, model_.shots.size()).second) {
        fail("{}: two photos have the id {}", (folder / ("images" + extension)).string(), entry.id);
      }
      model_.shots.push_back(entry.shot);
    }
    readRecords(folder / ("points3D" + extension), &Parser::readPoint);
    return std::move(model_);
  }

 private:
  struct Entry {
    std::uint64_t id = 0;
    ColmapModel::Shot shot;
    std::vector<Eigen::Vector2f> pixels;
  };

  void readRecords(const fs::path& path, void (Parser::*read_one)(Source&)) {
    std::string bytes = readFile(path);
    within(path.string(), [&] {
      Source source(std::move(bytes));
      try {
        while (source.nextRecord()) {
          (this->*read_one)(source);
          source.endRecord();
        }
      } catch (const Error& error) {
        fail("{}: {}", source.place(), error.what());
      }
    });
  }

  static Vec3 readVector(Source& source) {
    Vec3 vector;
    for (double& value : vector) {
      value = source.number();
    }
    return vector;
  }

  void readLens(Source& source) {
    constexpr std::uint64_t greatest_side = 1 << 20;
    const std::uint64_t id = source.whole(4);
    const std::string name = source.lensModel();
    const std::string_view letters = termsOf(name);
    if (letters.empty()) {
      fail(
          "the camera model {} is not supported; run colmap image_undistorter, and import its "
          "result",
          name);
    }
    const std::uint64_t width = source.whole(8);
    const std::uint64_t height = source.whole(8);
    std::map<char, double> terms;
    for (const char term : letters) {
      const double value = source.number();
      terms[term] += term == '0' ? std::abs(value) : value;
    }
    if (terms['0'] != 0) {
      fail(
          "FULL_OPENCV with k4, k5 or k6 is not supported; run colmap image_undistorter, and "
          "import its result");
    }
    const Vec2 focals = Vec2(terms['x'], terms['y']).array() + terms['f'];
    if (std::min(width, height) == 0 || std::max(width, height) > greatest_side ||
        focals.minCoeff() <= 0) {
      fail("a camera's size and focal length must be above zero");
    }
    if (const double unlike = focals.maxCoeff() / focals.minCoeff() - 1; unlike > 0.005) {
      model_.warnings.push_back(
          fmt::format("The two focal lengths of camera {} differ by {:.1f} %; their mean is used.",
                      id, 100 * unlike));
    }
    if (!lens_indices_.emplace(id, model_.lenses.size()).second) {
      fail("two cameras have the id {}", id);
    }
    model_.lenses.push_back({static_cast<int>(width), static_cast<int>(height), focals.mean(),
                             Vec2(terms['u'], terms['v']), terms['1'], terms['2'], terms['3'],
                             terms['p'], terms['q']});
  }

  void readShot(Source& source) {
    Entry& entry = shots_.emplace_back(Entry{source.whole(4)});
    checkPhotoCount(shots_.size());
    Eigen::Quaterniond turn;
    turn.w() = source.number();
    turn.vec() = readVector(source);
    if (std::abs(turn.norm() - 1) > 0.01) {
      fail("the quaternion is no rotation");
    }
    const Mat3 rotation = turn.normalized().toRotationMatrix();
    entry.shot.pose = {rotation, -rotation.transpose() * readVector(source)};
    const std::uint64_t lens = source.whole(4);
    if (!lens_indices_.contains(lens)) {
      fail("there is no camera {}", lens);
    }
    entry.shot.lens = lens_indices_.at(lens);
    entry.shot.name = source.name();
    std::ranges::replace(entry.shot.name, '\\', '/');
    for (source.startList(true); source.nextItem();) {
      const double x = source.number();
      entry.pixels.emplace_back(x, source.number());
      source.whole(8);
    }
  }

  void readPoint(Source& source) {
    source.whole(8);
    ColmapModel::Point& point = model_.points.emplace_back(ColmapModel::Point{readVector(source)});
    for (int channel = 0; channel < 3; ++channel) {
      source.whole(1);
    }
    source.number();
    for (source.startList(false); source.nextItem();) {
      const std::uint64_t id = source.whole(4);
      const std::uint64_t feature = source.whole(4);
      const auto shot = shot_indices_.find(id);
      if (shot == shot_indices_.end() || feature >= shots_[shot->second].pixels.size()) {
        fail("there is no photo {} with a feature {}", id, feature);
      }
      point.sightings.push_back(
          {shot->second, shots_[shot->second].pixels[feature].template cast<double>()});
    }
  }

  ColmapModel model_;
  std::vector<Entry> shots_;
  std::map<std::uint64_t, std::size_t> lens_indices_;
  std::map<std::uint64_t, std::size_t> shot_indices_;
};

bool has(const fs::path& folder, const char* name) {
  std::error_code ignored;
  return fs::is_regular_file(folder / name, ignored);
}

}  // namespace

std::optional<fs::path> colmapFolderOf(const fs::path& path) {
  const fs::path stem = path.stem();
  const bool is_part = has(path.parent_path(), path.filename().c_str()) &&
                       (stem == "cameras" || stem == "images" || stem == "points3D");
  for (const fs::path& folder : {is_part ? fs::absolute(path).parent_path() : path, path / "0",
                                 path / "sparse", path / "sparse/0"}) {
    if (has(folder, "cameras.bin") || has(folder, "cameras.txt")) {
      return folder;
    }
  }
  return std::nullopt;
}

ColmapModel readColmap(const fs::path& folder) {
  return has(folder, "cameras.bin") ? Parser<BinarySource>().read(folder, ".bin")
                                    : Parser<TextSource>().read(folder, ".txt");
}

}  // namespace mullion::formats
