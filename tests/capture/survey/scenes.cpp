#include "scenes.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace mullion::test {
namespace {

constexpr std::array<const char*, 4> walls{"front", "right", "back", "left"};

void addFree(Scene& scene, const std::string& name, double value) {
  scene.truth.massing.parameters.push_back({.name = name, .value = value, .free = true});
}

using Triple = std::array<const char*, 3>;

Block& addBlock(Scene& scene, const std::string& name, BlockKind kind, const Triple& size,
                const Triple& position) {
  Block block{.name = name, .kind = kind};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    block.size.at(axis) = Expression::parse(size.at(axis));
    block.position.at(axis) = Expression::parse(position.at(axis));
  }
  for (std::size_t wall = 0; wall < walls.size(); ++wall) {
    scene.lines.push_back(lineOf(name, walls.at(wall), walls.at((wall + 1) % walls.size())));
    if (kind == BlockKind::box) {
      scene.lines.push_back(lineOf(name, walls.at(wall), "top"));
      scene.lines.push_back(lineOf(name, walls.at(wall), "bottom"));
    }
  }
  if (kind == BlockKind::gable || kind == BlockKind::hip) {
    scene.lines.push_back(lineOf(name, "front", "back"));
  }
  return scene.truth.massing.blocks.emplace_back(block);
}

void addRoof(Scene& scene, Random& random) {
  constexpr std::array kinds{BlockKind::gable, BlockKind::hip, BlockKind::pyramid};
  const BlockKind kind = kinds.at(random.index(kinds.size()));
  addFree(scene, "rise", random.uniform(4, 7));
  Block& roof = addBlock(scene, "roof", kind, {"width", "depth", "rise"}, {"0", "0", "height"});
  if (kind == BlockKind::hip) {
    roof.inset = Expression::parse("width / 4");
  }
}

void addWing(Scene& scene, Random& random) {
  addFree(scene, "wing_width", random.uniform(5, 8));
  addFree(scene, "wing_depth", random.uniform(4, 7));
  addFree(scene, "wing_height", random.uniform(4, 7));
  addFree(scene, "wing_x", random.uniform(-3, 3));
  addBlock(scene, "wing", BlockKind::box, {"wing_width", "wing_depth", "wing_height"},
           {"wing_x", "0", "0"})
      .attachments = {{.own_face = "back", .block = "main", .face = "front"}};
}

void addTower(Scene& scene, Random& random) {
  addFree(scene, "tower_side", random.uniform(4, 6));
  addFree(scene, "slenderness", random.uniform(3.5, 4.5));
  addFree(scene, "tower_y", random.uniform(-3, 3));
  addFree(scene, "tower_turn", random.uniform(-180, 180));
  addBlock(scene, "tower", BlockKind::box, {"tower_side", "tower_side", "slenderness * tower_side"},
           {"width / 2 + 1", "tower_y", "0"})
      .turn = Expression::parse("tower_turn");
}

void addLayout(Scene& scene, int count, Random& random) {
  addFree(scene, "cornice", random.uniform(0.2, 0.6));
  for (int index = 0; index < count; ++index) {
    const std::string sill = fmt::format("sill{}", index);
    addFree(scene, sill, 1 + 6 * (index + random.uniform(0, 0.5)) / count);
    for (std::size_t wall = 0; wall < walls.size(); ++wall) {
      const std::string jamb = fmt::format("jamb{}_{}", wall % 2, index);
      if (wall < 2) {
        addFree(scene, jamb, 1 + 8 * (index + random.uniform(0, 0.5)) / count);
      }
      scene.lines.push_back(lineOf("main", walls.at(wall), "bottom", sill));
      scene.lines.push_back(lineOf("main", walls.at(wall), walls.at((wall + 3) % 4), jamb));
    }
  }
  for (const char* wall : walls) {
    scene.lines.push_back(lineOf("main", wall, "top", "0", "cornice"));
  }
}

SurveyLens randomLens(Random& random) {
  const int width = random.chance(0.5) ? 3072 : 2048;
  SurveyLens lens{.lens = Lens::ideal(width, width * 3 / 4, width * random.uniform(0.75, 1.3)),
                  .solved = true};
  lens.lens.k1 = random.uniform(-0.17, 0.03);
  if (random.chance(0.6)) {  // One hint in five is for another sensor.
    const double error = random.chance(0.2) ? 1.6 : random.uniform(0.97, 1.03);
    lens.focal_hint_px = error * lens.lens.focal_px;
  }
  return lens;
}

/// Whether a convex solid lies between the eye and the point.
bool hides(const Solid& solid, const Vec3& eye, const Vec3& point) {
  constexpr double skin_m = 0.01;
  double enter = 0;
  double leave = 1;
  for (const SolidFace& face : solid.faces) {
    const Vec3 normal = solid.normalOf(face);
    const double height = normal.dot(eye - solid.vertices[face.loops[0][0]]) + skin_m;
    const double rate = normal.dot(point - eye);
    if (rate < 0) {
      enter = std::max(enter, -height / rate);
    } else {
      leave = std::min(leave, -height / rate);
    }
  }
  return enter < leave;
}

/// The longest stretch of the line that the camera sees, if it is long enough to mark.
std::optional<Segment2> visiblePart(const Segment3& line, const Camera& camera,
                                    const std::vector<Solid>& solids) {
  constexpr int samples = 24;
  const Box2 frame(Vec2::Zero(), Vec2(camera.lens.width, camera.lens.height));
  std::optional<Segment2> best;
  Vec2 start = Vec2::Zero();
  bool started = false;
  double longest = camera.lens.width / 25.0;
  for (int sample = 0; sample < samples; ++sample) {
    const Vec3 point = line.from + (line.to - line.from) * (sample + 0.5) / samples;
    const std::optional<Vec2> pixel = camera.project(point);
    if (!pixel || !frame.contains(*pixel) || std::ranges::any_of(solids, [&](const Solid& solid) {
          return hides(solid, camera.pose.centre, point);
        })) {
      started = false;
    } else if (!started) {
      start = *pixel;
      started = true;
    } else if ((*pixel - start).norm() > longest) {
      longest = (*pixel - start).norm();
      best = Segment2{start, *pixel};
    }
  }
  return best;
}

Segment2 raysOf(const survey::Survey& survey, const Mark& mark) {
  const Lens& lens = survey.lenses[survey.photos[mark.photo].lens].lens;
  const Vec2 size(lens.width, lens.height);
  return {lens.rayFromPixel(mark.stroke.from.cwiseProduct(size)),
          lens.rayFromPixel(mark.stroke.to.cwiseProduct(size))};
}

/// Gives some marks the stroke of another in the same photo, which is plainly another edge.
void misplaceMarks(Scene& scene, double share, Random& random) {
  constexpr double least_distance = 0.01;  // In focal lengths.
  const std::vector<Mark> marks = scene.truth.marks;
  for (std::size_t index = 0; index < marks.size(); ++index) {
    const Segment2 own = raysOf(scene.truth, marks[index]);
    const Vec2 along = (own.to - own.from).normalized();
    // Most slips go to a neighbouring parallel edge; the rest go anywhere.
    const bool to_neighbour = random.chance(0.7);
    double least = HUGE_VAL;
    scene.wrong[index] = random.chance(share);
    for (const Mark& other : marks) {
      const Segment2 rays = raysOf(scene.truth, other);
      const double distance =
          std::abs(cross(along, rays.from - own.from)) + std::abs(cross(along, rays.to - own.from));
      const double rank = to_neighbour ? distance : random.uniform();
      if (scene.wrong[index] && other.photo == marks[index].photo &&
          distance > 2 * least_distance && rank < least) {
        least = rank;
        scene.truth.marks[index].stroke = other.stroke;
      }
    }
  }
}

/// Whether every photo and every block has the dozen marks that a user would give it, and
/// the top of every box is in the pictures.
bool isWellMarked(const Scene& scene) {
  constexpr int least_marks = 12;
  std::map<std::string, int> marks_on;
  std::map<std::string, int> marks_on_top;
  std::vector<int> marks_in(scene.truth.photos.size());
  for (const Mark& mark : scene.truth.marks) {
    ++marks_on[mark.line.block];
    ++marks_in[mark.photo];
    marks_on_top[mark.line.block] += mark.line.beside == "top" ? 1 : 0;
  }
  return std::ranges::min(marks_in) >= least_marks &&
         std::ranges::all_of(scene.truth.massing.blocks, [&](const Block& block) {
           return marks_on[block.name] >= least_marks &&
                  (block.kind != BlockKind::box || marks_on_top[block.name] >= 3);
         });
}

Scene drawScene(Random& random, const SceneOptions& options) {
  Scene scene = boxScene();
  std::vector<Parameter>& parameters = scene.truth.massing.parameters;
  parameters[0].value = random.uniform(16, 30);
  parameters[1].value = random.uniform(10, 16);
  parameters[2].value = random.uniform(8, 14);
  const double width = parameters[0].value;
  for (const auto& add : {addRoof, addWing, addTower}) {
    if (random.chance(0.6)) {
      add(scene, random);
    }
  }
  addLayout(scene, options.layout_lines, random);
  const int photos = options.photos > 0 ? options.photos : random.between(4, 12);
  scene.truth.lenses.resize(random.between(1, 3));
  std::ranges::generate(scene.truth.lenses, [&] { return randomLens(random); });
  const double first = random.uniform(0, 360);
  for (int photo = 0; photo < photos; ++photo) {
    const std::size_t lens = photo % scene.truth.lenses.size();
    const Lens& optics = scene.truth.lenses[lens].lens;
    const double bearing = radians(first + 360 * (photo + random.uniform(-0.3, 0.3)) / photos);
    const double distance = 12 + width * random.uniform(0.7, 1.4) * optics.focal_px / optics.width;
    const Vec3 eye{distance * std::cos(bearing), distance * std::sin(bearing),
                   random.uniform(1.5, 4)};
    Pose pose =
        Pose::lookingAt(eye, Vec3{random.normal(2), random.normal(2), random.uniform(4, 9)});
    pose.camera_from_world =
        Eigen::AngleAxisd(random.normal(0.04), Vec3::UnitZ()) * pose.camera_from_world;
    addPhoto(scene, lens, pose, options.noise_px, random);
  }
  return scene;
}

}  // namespace

ModelLine lineOf(const std::string& block, const std::string& face, const std::string& beside,
                 const std::string& inset, const std::string& standoff) {
  return {block, face, beside, Expression::parse(inset), Expression::parse(standoff)};
}

Scene boxScene() {
  Scene scene;
  scene.truth.massing.parameters = {{.name = "width", .value = 20}};
  addFree(scene, "depth", 12);
  addFree(scene, "height", 9);
  addBlock(scene, "main", BlockKind::box, {"width", "depth", "height"}, {"0", "0", "0"});
  scene.truth.lenses = {{.lens = Lens::ideal(3072, 2304, 2500), .solved = true}};
  return scene;
}

void addPhoto(Scene& scene, std::size_t lens, const Pose& pose, double noise_px, Random& random,
              std::size_t most_marks) {
  survey::Survey& truth = scene.truth;
  const std::size_t photo = truth.photos.size();
  truth.photos.push_back({.name = fmt::format("IMG_{}", photo), .lens = lens, .pose = pose});
  const Camera camera{truth.lenses[lens].lens, pose};
  const std::vector<Solid> solids = placeBlocks(truth.massing);
  const NamedValues values = parameterValues(truth.massing.parameters);
  const auto jitter = [&](const Vec2& pixel) -> Vec2 {
    const Vec2 error{random.normal(noise_px), random.normal(noise_px)};
    return (pixel + error).cwiseQuotient(Vec2(camera.lens.width, camera.lens.height));
  };
  std::vector<Mark> marks;
  for (const ModelLine& line : scene.lines) {
    if (const auto seen = visiblePart(locate(line, solids, values), camera, solids)) {
      marks.push_back({photo, line, {jitter(seen->from), jitter(seen->to)}});
    }
  }
  while (marks.size() > most_marks) {
    marks.erase(marks.begin() + static_cast<std::ptrdiff_t>(random.index(marks.size())));
  }
  truth.marks.insert(truth.marks.end(), marks.begin(), marks.end());
  scene.wrong.resize(truth.marks.size());
}

Scene randomScene(std::uint64_t seed, const SceneOptions& options) {
  Random random(seed);
  Scene scene = drawScene(random, options);
  while (!isWellMarked(scene)) {
    scene = drawScene(random, options);
  }
  misplaceMarks(scene, options.wrong_share, random);
  return scene;
}

survey::Survey Scene::unsolved() const {
  constexpr double guess = 3;
  survey::Survey survey = truth;
  for (Parameter& parameter : survey.massing.parameters) {
    parameter.value = parameter.free ? guess : parameter.value;
  }
  for (SurveyLens& lens : survey.lenses) {
    lens.lens = {.width = lens.lens.width, .height = lens.lens.height};
    lens.solved = false;
  }
  for (survey::SurveyPhoto& photo : survey.photos) {
    photo.pose.reset();
  }
  return survey;
}

}  // namespace mullion::test
