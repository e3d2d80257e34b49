#include "render/gl/gpu_buildings.h"

#include <algorithm>
#include <set>

#include "core/base/jobs.h"

namespace mullion::gl {
namespace {

/// So many cost little beside the pixels, however far off they are.
constexpr std::size_t free_triangles = 20'000;
constexpr std::size_t least_district_buildings = 120;
constexpr double coarsest_pixels_per_m = 1;
/// What a moving view of a district may prepare for one frame.
constexpr double draft_baked_pixels = 400'000;
constexpr int draft_near_models = 1;

double bakedScaleFor(double pixels_per_m) {
  return std::clamp(std::exp2(std::ceil(std::log2(pixels_per_m))), coarsest_pixels_per_m,
                    finest_baked_pixels_per_m);
}

double areaOf(const Elements& elements) {
  double area = 0;
  for (const DressedFace& dressed : elements.faces) {
    area += dressed.face.size.prod();
  }
  return area;
}

bool isInSight(const Box3& bounds, const Mat4& clip_from_world) {
  unsigned beyond_all = ~0U;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Vector4d clip =
        clip_from_world * bounds.corner(static_cast<Box3::CornerType>(corner)).homogeneous();
    beyond_all &= (clip.x() < -clip.w() ? 1U : 0U) | (clip.x() > clip.w() ? 2U : 0U) |
                  (clip.y() < -clip.w() ? 4U : 0U) | (clip.y() > clip.w() ? 8U : 0U);
  }
  return beyond_all == 0;
}

}  // namespace

double groundUnder(const std::vector<std::shared_ptr<const Elements>>& models) {
  std::optional<double> lowest;
  for (const std::shared_ptr<const Elements>& elements : models) {
    for (const DressedFace& dressed : elements->faces) {
      const double z = dressed.face.frame.origin.z();
      lowest = std::min(lowest.value_or(z), z);
    }
  }
  return lowest.value_or(0);
}

bool GpuBuildings::isDistrict() const {
  return entries_.size() >= least_district_buildings;
}

GpuBuildings::Entry GpuBuildings::entryOf(const std::shared_ptr<const Elements>& elements,
                                          bool is_in_district) {
  constexpr double relief_m = 1;
  Entry entry{elements};
  if (!is_in_district || !canBakeFaces(*elements)) {
    entry.bounds = entry.near.emplace(elements).bounds();
    entry.can_be_far = entry.near->isClosed() && canBakeFaces(*elements);
    return entry;
  }
  entry.can_be_far = true;
  for (const DressedFace& dressed : elements->faces) {
    for (const Vec2& corner : ringOf(Box2(Vec2::Zero(), dressed.face.size))) {
      const Frame& frame = dressed.face.frame;
      entry.bounds.extend(frame.toWorld(corner) + relief_m * frame.normal);
    }
  }
  return entry;
}

void GpuBuildings::set(const std::vector<std::shared_ptr<const Elements>>& models) {
  constexpr double plot_side_m = 30;
  planned_near_.clear();
  planned_far_.clear();
  const bool is_district = models.size() >= least_district_buildings;
  std::map<std::shared_ptr<const Elements>, Entry> old;
  for (Entry& entry : entries_) {
    if (const std::shared_ptr<const Elements> elements = entry.elements;
        is_district == isDistrict()) {
      old.emplace(elements, std::move(entry));
    }
  }
  entries_.clear();
  std::set<PictureCache::Terminals> used;
  bounds_.setEmpty();
  std::uint32_t next_id = SurfaceMap::first_face;
  for (const std::shared_ptr<const Elements>& elements : models) {
    auto kept = old.extract(elements);
    Entry& entry =
        entries_.emplace_back(kept ? std::move(kept.mapped()) : entryOf(elements, is_district));
    entry.first_id = next_id;
    next_id += static_cast<std::uint32_t>(elements->faces.size()) + 1;
    bounds_.extend(entry.bounds);
    used.insert(elements->terminals);
  }
  pictures_.keepOnly({used.begin(), used.end()});
  std::erase_if(swatches_, [&](const auto& swatches) { return !used.contains(swatches.first); });
  if (bounds_.isEmpty()) {
    bounds_ = Box3(Vec3::Zero(), Vec3::Constant(plot_side_m));
  }
}

void GpuBuildings::bake(const std::vector<Sighting>& wanted) {
  constexpr std::size_t batch = 64;
  for (const auto& [scale, entry] : wanted) {
    const std::vector<Terminal>& terminals = *entry->elements->terminals;
    std::vector<Swatch>& swatches = swatches_[entry->elements->terminals];
    if (swatches.empty()) {
      swatches.resize(terminals.size());
      parallelFor(terminals.size(), [&](std::size_t i) {
        swatches[i] = baked_look_ == Look::photo
                          ? Swatch::of(terminals[i])
                          : Swatch::plain(plainColour(terminals[i], i, baked_look_));
      });
    }
  }
  for (std::size_t first = 0; first < wanted.size(); first += batch) {
    std::vector<BakedFaces> baked(std::min(batch, wanted.size() - first));
    parallelFor(baked.size(), [&](std::size_t i) {
      const Elements& elements = *wanted[first + i].second->elements;
      baked[i] = bakeFaces(elements, swatches_.at(elements.terminals), wanted[first + i].first);
    });
    for (std::size_t i = 0; i < baked.size(); ++i) {
      wanted[first + i].second->far.emplace(baked[i], wanted[first + i].first);
    }
  }
}

/// The nearest first. It also lets go of what is far finer than it need be, and sees that each
/// building of a district has baked faces.
std::vector<GpuBuildings::Sighting> GpuBuildings::sightingsOf(const Stage& stage,
                                                              const Camera& camera) {
  const bool is_new_look = std::exchange(baked_look_, stage.look) != stage.look;
  if (is_new_look) {
    swatches_.clear();
  }
  std::vector<Sighting> seen;
  std::vector<Sighting> unbaked;
  for (Entry& entry : entries_) {
    if (entry.bounds.isEmpty()) {
      continue;
    }
    const double pixels_per_m =
        camera.lens.focal_px / std::max(entry.bounds.exteriorDistance(camera.pose.centre), 0.01);
    if (is_new_look || (entry.far && entry.far->pixelsPerM() > 4 * bakedScaleFor(pixels_per_m))) {
      entry.far.reset();
    }
    if (isDistrict() && entry.can_be_far && pixels_per_m < finest_baked_pixels_per_m / 3) {
      entry.near.reset();
    }
    if (isDistrict() && entry.can_be_far && !entry.far) {
      unbaked.emplace_back(coarsest_pixels_per_m, &entry);
    }
    if (isInSight(entry.bounds, stage.clip_from_world)) {
      seen.emplace_back(pixels_per_m, &entry);
    }
  }
  bake(unbaked);
  std::ranges::sort(seen, std::greater());
  return seen;
}

void GpuBuildings::plan(const Stage& stage, const Camera& camera) {
  const std::vector<Sighting> seen = sightingsOf(stage, camera);
  std::size_t triangles = 0;
  for (const auto& [pixels_per_m, entry] : seen) {
    triangles += entry->near ? entry->near->triangleCount() : 0;
  }
  const bool is_crowded = isDistrict() || (seen.size() > 1 && triangles > free_triangles &&
                                           stage.output != Output::surfaces);
  const bool is_hurried = isDistrict() && stage.is_draft;
  // At the finest baked scale, a reveal is two or three pixels deep.
  const double least_near_scale = (is_hurried ? 3 : 1) * finest_baked_pixels_per_m;
  planned_near_.clear();
  planned_far_.clear();
  std::vector<Sighting> wanted;
  double baked_pixels = 0;
  int near_models = 0;
  for (const auto& [pixels_per_m, entry] : seen) {
    const bool is_near = !is_crowded || !entry->can_be_far || pixels_per_m > least_near_scale;
    if (is_near && !entry->near && (!is_hurried || near_models++ < draft_near_models)) {
      entry->near.emplace(entry->elements);
    }
    if (is_near && entry->near) {
      planned_near_.push_back(entry);
      continue;
    }
    planned_far_.push_back(entry);
    const double scale = bakedScaleFor(is_hurried ? pixels_per_m / 2 : pixels_per_m);
    if ((!entry->far || entry->far->pixelsPerM() < scale) &&
        (!is_hurried || baked_pixels < draft_baked_pixels)) {
      wanted.emplace_back(scale, entry);
      baked_pixels += scale * scale * areaOf(*entry->elements);
    }
  }
  bake(wanted);
}

void GpuBuildings::drawPlanned(const Stage& stage, Shaders& shaders) {
  for (const Entry* entry : planned_near_) {
    entry->near.value().draw(stage, shaders, pictures_, entry->first_id);
  }
  if (planned_far_.empty()) {
    return;
  }
  const Shader& shader = FarModel::use(stage, shaders);
  shader.set("weathering", stage.is_weathered && stage.look == Look::photo ? weathering : 0);
  glEnable(GL_CULL_FACE);
  for (const Entry* entry : planned_far_) {
    if (stage.output == Output::surfaces) {
      shader.set("first_id", static_cast<double>(entry->first_id));
    }
    entry->far.value().draw();
  }
  glDisable(GL_CULL_FACE);
}

void GpuBuildings::drawShadows(const Stage& from_sun, Shaders& shaders, bool in_full) {
  for (const Entry& entry : entries_) {
    if (entry.near && (!isDistrict() || !entry.can_be_far ||
                       (in_full && std::ranges::count(planned_near_, &entry) > 0))) {
      entry.near->draw(from_sun, shaders, pictures_, entry.first_id);
    }
  }
  if (!isDistrict()) {
    return;
  }
  // A flat face that the sun lights would shade the windows that are recessed behind it.
  shaders.use(from_sun, "shadow");
  glEnable(GL_CULL_FACE);
  glCullFace(GL_FRONT);
  for (const Entry& entry : entries_) {
    if (entry.far && isInSight(entry.bounds, from_sun.clip_from_world)) {
      entry.far->drawShape();
    }
  }
  glCullFace(GL_BACK);
  glDisable(GL_CULL_FACE);
}

}  // namespace mullion::gl
