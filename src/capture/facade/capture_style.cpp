#include "capture/facade/capture_style.h"

#include <algorithm>
#include <map>

#include "capture/facade/borders.h"
#include "capture/facade/equalise.h"
#include "capture/facade/induce.h"
#include "capture/facade/lighting.h"
#include "capture/facade/mosaic.h"
#include "capture/facade/occlusion.h"
#include "capture/facade/parallax.h"
#include "capture/facade/retouch.h"
#include "capture/facade/stock_materials.h"
#include "capture/facade/view_maps.h"
#include "core/base/jobs.h"
#include "core/base/statistics.h"
#include "core/image/codecs.h"
#include "core/massing/eaves.h"

namespace mullion::facade {
namespace {

constexpr int jpeg_quality = 92;
const Vec3 render_rgb(205, 200, 190);
const Vec3 felt_rgb(118, 118, 120);

void setMaterial(Terminal& terminal, const WallTexture& material) {
  for (int axis = 0; axis < 2; ++axis) {
    if (variesAlong(terminal.sizing, axis)) {
      terminal.size_m[axis] = material.size_m[axis];
    }
  }
  auto& patch = std::get<PhotoPatch>(terminal.form);
  patch.views = {{material.direction, encodeJpeg(material.image, jpeg_quality)}};
  patch.variants = {{.views = {0}}};
}

/// Where the photos show a member's middle, which is a little off where it was laid out.
Vec3 seenCentre(std::size_t member, const GroupSamples& group, const DividedBuilding& building) {
  Vec2 sum = Vec2::Zero();
  double weight = 1e-9;
  for (const Sample& sample : group.samples) {
    if (sample.member == member) {
      sum += std::pow(meritOf(sample), 2) * sample.offset_m;
      weight += std::pow(meritOf(sample), 2);
    }
  }
  const Member& cell = group.members[member];
  return building.faces[cell.face].face.frame.toWorld(cell.box.center() + sum / weight);
}

void setViewMaps(PhotoPatch& patch, const GroupSamples& group, const DividedBuilding& building,
                 const BorderMatcher& borders) {
  std::map<std::size_t, std::size_t> view_of_sample;
  std::vector<const Sample*> samples;
  for (const ViewMap& map : buildViewMaps(group, building)) {
    if (samples.size() + most_variant_views > most_terminal_views) {
      break;
    }
    PatchVariant& variant =
        patch.variants.emplace_back(PatchVariant{seenCentre(map.member, group, building)});
    for (const std::size_t index : map.samples) {
      const auto [view, is_new] = view_of_sample.try_emplace(index, samples.size());
      if (is_new) {
        samples.push_back(&group.samples[index]);
      }
      variant.views.push_back(view->second);
    }
  }
  patch.views.resize(samples.size());
  parallelFor(samples.size(), [&](std::size_t i) {
    const Image picture = retouched(borders.matched(completed(*samples[i], group)),
                                    group.pixels_per_m, Sizing::fixed);
    patch.views[i] = {samples[i]->direction, encodeJpeg(picture, jpeg_quality)};
  });
}

std::vector<FacePicture> facePicturesOf(const GroupSamples& group, const WallTexture& material,
                                        const DividedBuilding& building) {
  constexpr int mosaic_quality = 86;
  std::vector<FacePicture> pictures(group.members.size());
  parallelFor(pictures.size(), [&](std::size_t member) {
    const Face& face = building.faces[group.members[member].face].face;
    // A roof's dormers would lie flat on it.
    if (face.surface != Surface::side && face.surface != Surface::gable) {
      return;
    }
    if (const std::optional<Image> mosaic = mosaicOf(member, group, material, face)) {
      pictures[member] = {group.group.name,
                          {face.frame.origin, face.frame.toWorld(face.size)},
                          group.members[member].box,
                          encodeJpeg(*mosaic, mosaic_quality)};
    }
  });
  std::erase_if(pictures, [](const FacePicture& picture) { return picture.picture.empty(); });
  return pictures;
}

/// The group's terminal, which has no views if no photo shows the group.
Terminal terminalOf(const GroupSamples& group, const std::optional<WallTexture>& material,
                    const DividedBuilding& building,
                    const std::vector<std::optional<WallTexture>>& materials,
                    std::vector<FacePicture>& pictures) {
  Terminal terminal{.name = group.group.name,
                    .kind = group.group.kind,
                    .sizing = group.group.sizing,
                    .size_m = group.size_m,
                    .form = PhotoPatch{group.relief}};
  if (terminal.sizing == Sizing::fixed) {
    terminal.fallback = building.groups[building.wall_group].name;
    setViewMaps(*terminal.patch(), group, building, BorderMatcher(group, building, materials));
  } else if (material) {
    setMaterial(terminal, {retouched(material->image, group.pixels_per_m, terminal.sizing),
                           material->size_m, material->direction});
    if (variesAlong(terminal.sizing, 0)) {
      pictures = facePicturesOf(group, *material, building);
    }
  }
  return terminal;
}

/// A face's quality is how sharply and how wholly its cells are seen, each in its best photo.
void rateFaces(DividedBuilding& building, const std::vector<GroupSamples>& groups) {
  std::vector<Vec2> sums(building.faces.size(), Vec2(0, 1e-9));
  double finest = 1;
  for (const GroupSamples& group : groups) {
    finest = std::max(finest, group.samples.empty() ? 0 : group.pixels_per_m);
  }
  for (const GroupSamples& group : groups) {
    // A wall's own cells do not matter: it is made of the material that all of them give.
    const double weight = variesAlong(group.group.sizing, 0) ? 0.01 : 1;
    std::vector<double> best(group.members.size(), 0);
    for (const Sample& sample : group.samples) {
      const double sharpness = std::min(meritOf(sample) / (0.6 * finest), 1.0);
      best[sample.member] = std::max(best[sample.member], sharpness * sample.picture.coverage());
    }
    for (std::size_t i = 0; i < best.size(); ++i) {
      sums[group.members[i].face] += weight * group.members[i].box.volume() * Vec2(best[i], 1);
    }
  }
  for (std::size_t i = 0; i < sums.size(); ++i) {
    building.faces[i].quality = sums[i].x() / sums[i].y();
  }
}

/// A sentence on the groups that even their best photo shows as a smear; empty if there are none.
std::string blurWarning(const std::vector<GroupSamples>& groups) {
  constexpr double least_pixels_per_m = 8;
  std::string names;
  for (const GroupSamples& group : groups) {
    const auto best = std::ranges::max_element(group.samples, {}, &Sample::pixels_per_m);
    if (best != group.samples.end() && best->pixels_per_m < least_pixels_per_m &&
        group.group.kind != CellKind::roof) {
      names += fmt::format("{}'{}'", names.empty() ? "" : ", ", group.group.name);
    }
  }
  return names.empty() ? names
                       : fmt::format(
                             "The photos give {} fewer than {} pixels a metre, which looks "
                             "blurred. Add a photo from nearer or more square on.",
                             names, least_pixels_per_m);
}

/// How far the tops of the walls stand out, along most of their length.
double corniceReach(const DividedBuilding& building, const std::vector<GroupSamples>& groups) {
  constexpr double at_top_m = 0.02;
  constexpr double greatest_reach_m = 2;
  double reach = 0;
  double longest = 0;
  for (const GroupSamples& group : groups) {
    double length = 0;
    for (const Member& member : group.members) {
      const Face& face = building.faces[member.face].face;
      const bool is_on_top =
          face.surface == Surface::side && member.box.max().y() > face.size.y() - at_top_m;
      length += is_on_top ? member.box.sizes().x() : 0;
    }
    if (length > longest) {
      longest = length;
      reach = group.relief.depthAt(1) + group.relief.panelDepthAt({0.5, 1});
    }
  }
  return std::clamp(reach, 0.0, greatest_reach_m);
}

/// The form of the roof block with the largest plan.
RoofForm roofFormOf(const DividedBuilding& building, const std::vector<GroupSamples>& groups) {
  const std::vector<Solid>& solids = building.solids;
  // A roof that was measured to begin behind its cornice is a part of the style.
  const bool is_flush =
      std::ranges::any_of(solids, [&](const Solid& solid) { return endsFlush(solid, solids); });
  RoofForm form{.eaves_m = is_flush ? 0 : corniceReach(building, groups)};
  double largest = 0;
  for (const Solid& solid : solids) {
    const double plan = solid.bounds().sizes().head<2>().prod();
    if (solid.faces.front().role == FaceRole::slope && !solid.plain && plan > largest) {
      largest = plan;
      form.kind = solid.kind == BlockKind::pyramid || solid.kind == BlockKind::cone ? BlockKind::hip
                                                                                    : solid.kind;
      form.pitch_degrees = degrees(std::acos(solid.normalOf(solid.faces.front()).z()));
    }
  }
  return form;
}

/// For a wall that no photo shows plain: the usual colour of the diffuse groups.
Vec3 wallColourOf(const std::vector<GroupSamples>& groups) {
  std::vector<Vec3> colours;
  for (const GroupSamples& group : groups) {
    for (const Sample& sample : group.samples) {
      for (const std::optional<Vec3>& colour : sample.thumbnail.colours) {
        if (colour && group.group.diffuse) {
          colours.push_back(*colour);
        }
      }
    }
  }
  return colours.empty() ? render_rgb : medianColour(colours);
}

std::string addStockRoof(std::vector<Terminal>& terminals, std::string name,
                         const WallTexture& material) {
  while (std::ranges::find(terminals, name, &Terminal::name) != terminals.end()) {
    name += "_stock";
  }
  terminals.push_back({.name = name, .kind = CellKind::roof, .sizing = Sizing::variable});
  setMaterial(terminals.back(), material);
  return name;
}

}  // namespace

CapturedStyle captureStyle(const Massing& massing, const Facades& facades,
                           const std::vector<SourcePhoto>& photos, const StyleOptions& options,
                           const Progress& progress) {
  DividedBuilding building = divide(massing, facades);
  std::vector<GroupSamples> groups = planSamples(building, photos);
  estimateRelief(groups, building, photos, progress);
  takeSamples(groups, building, photos, progress);
  if (options.equalise) {
    equalise(groups, building, photos);
  }
  if (options.find_occluders) {
    parallelFor(groups.size(), progress, "Finding occluders",
                [&](std::size_t index) { maskOccluders(groups[index]); });
  }
  if (options.equalise) {
    evenOutLighting(groups, building);
  }
  std::vector<std::optional<WallTexture>> materials(groups.size());
  parallelFor(groups.size(), progress, "Quilting materials", [&](std::size_t index) {
    if (groups[index].group.sizing != Sizing::fixed) {
      materials[index] = quiltMaterial(groups[index]);
    }
  });
  std::vector<Terminal> terminals(groups.size());
  std::vector<std::vector<FacePicture>> pictures(groups.size());
  parallelFor(groups.size(), progress, "Making terminals", [&](std::size_t index) {
    terminals[index] =
        terminalOf(groups[index], materials[index], building, materials, pictures[index]);
  });
  rateFaces(building, groups);

  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    Terminal& terminal = terminals[i];
    if (terminal.patch()->views.empty()) {
      setMaterial(terminal,
                  terminal.kind == CellKind::roof ? slates() : fineTexture(wallColourOf(groups)));
      if (!groups[i].members.empty()) {
        warnings.push_back(fmt::format(
            "No solved photo shows enough of the group '{}', so it has a stock material.",
            terminal.name));
      }
    }
  }
  if (std::string warning = blurWarning(groups); !warning.empty()) {
    warnings.push_back(std::move(warning));
  }
  const auto captured_roof = std::ranges::find_if(terminals, [](const Terminal& terminal) {
    return terminal.kind == CellKind::roof && terminal.sizing == Sizing::variable;
  });
  const std::string sloped_roof = captured_roof != terminals.end()
                                      ? captured_roof->name
                                      : addStockRoof(terminals, "roof", slates());
  const std::string flat_roof = addStockRoof(terminals, "flat_roof", fineTexture(felt_rgb));
  const Style style(printRules(induceRules(building, sloped_roof, flat_roof)), std::move(terminals),
                    roofFormOf(building, groups));
  std::vector<FacePicture> all_pictures;
  for (std::vector<FacePicture>& some : pictures) {
    std::ranges::move(some, std::back_inserter(all_pictures));
  }
  return {style.withFacePictures(std::move(all_pictures)), std::move(warnings)};
}

}  // namespace mullion::facade
