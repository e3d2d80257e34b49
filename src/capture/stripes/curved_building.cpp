#include "capture/stripes/curved_building.h"

#include <fmt/format.h>

#include <algorithm>

#include "capture/stripes/mirror_fill.h"
#include "capture/stripes/rectify.h"
#include "capture/stripes/terminals.h"

namespace mullion::stripes {
namespace {

bool hasBays(const CurvedFacade& facade) {
  return facade.bays() > 0;
}

/// Where the prism has its corners: at the columns, and between any that are far apart.
std::vector<double> cornersOf(const CurvedFacade& facade) {
  constexpr double widest_facet_m = 2.5;
  constexpr double most_facets = 120;
  const double widest = std::max(widest_facet_m, facade.size().x() / most_facets);
  std::vector<double> corners{facade.columns.front()};
  for (const double column : facade.columns) {
    const double from = corners.back();
    const auto parts = static_cast<int>(std::ceil((column - from) / widest));
    for (int i = 1; i <= parts; ++i) {
      corners.push_back(std::lerp(from, column, 1.0 * i / parts));
    }
  }
  return corners;
}

ParametricSurface surfaceOf(const CurvedFacade& facade, const Box2& box) {
  return [&facade, box](const Vec2& at) {
    return facade.pointAt(box.min() + at.cwiseProduct(box.sizes()));
  };
}

/// The best of the cells of some floors: sharp, and like the others.
Terminal cellsOf(const std::string& name, const std::vector<std::size_t>& floors,
                 const CurvedFacade& facade, const Image& photo, const Ring& outline,
                 Vec3& colour) {
  constexpr std::size_t most_tried = 48;
  constexpr std::size_t most_variants = 8;
  constexpr int ribbon_parts = 5;
  const auto bays = hasBays(facade) ? facade.columns.size() - 1 : ribbon_parts;
  const auto column = [&](std::size_t i) {
    return hasBays(facade) ? facade.columns[i]
                           : facade.size().x() * static_cast<double>(i) / ribbon_parts;
  };
  std::vector<std::pair<double, Box2>> cells;
  for (const std::size_t floor : floors) {
    for (std::size_t bay = 0; bay < bays; ++bay) {
      const Box2 box(Vec2(column(bay), facade.levels[floor]),
                     Vec2(column(bay + 1), facade.levels[floor + 1]));
      const auto is_inside = [&](const Vec2& corner) {
        return contains({outline},
                        facade.camera.project(facade.pointAt(0.96 * corner + 0.04 * box.center()))
                            .value_or(Vec2(-1, -1)));
      };
      cells.emplace_back(sizeInPhoto(facade.camera, surfaceOf(facade, box)).prod() *
                             (std::ranges::all_of(ringOf(box), is_inside) ? 1 : 1e-6),
                         box);
    }
  }
  std::ranges::stable_sort(cells, std::greater(), &std::pair<double, Box2>::first);
  std::erase_if(cells,
                [least = cells[0].first / 5](const auto& cell) { return cell.first < least; });
  cells.resize(std::min(cells.size(), most_tried));
  const Box2 best = cells[0].second;
  const Vec2 size_px =
      sizeInPhoto(facade.camera, surfaceOf(facade, best)).cwiseMax(16).cwiseMin(512);
  std::vector<facade::MaskedImage> pictures(cells.size());
  std::ranges::transform(cells, pictures.begin(), [&](const auto& cell) {
    return rectified(photo, facade.camera, surfaceOf(facade, cell.second), size_px);
  });
  std::vector<std::size_t> order = typicalFirst(pictures);
  order.resize(hasBays(facade) ? std::clamp<std::size_t>(order.size() / 3, 1, most_variants) : 1);
  colour = colourOf(pictures[order[0]], 0.8);
  std::vector<Image> chosen(order.size());
  std::ranges::transform(order, chosen.begin(), [&](std::size_t i) {
    return hasBays(facade) ? pictures[i].image : doubled(pictures[i].image);
  });
  const double width = (facade.columns.back() - facade.columns.front()) / static_cast<double>(bays);
  return picturedTerminal(name, CellKind::window,
                          hasBays(facade) ? Sizing::fixed : Sizing::variable_width,
                          {hasBays(facade) ? width : 2 * width, best.sizes().y()}, chosen);
}

}  // namespace

Massing massingOf(const CurvedFacade& facade) {
  const std::vector<double> corners = cornersOf(facade);
  const double width = (facade.plan.back() - facade.plan.front()).norm();
  ExpressionRing ring;
  double deepest = 0;
  for (const double along : corners) {
    const Vec2 own = pointAlong(facade.plan, along) / width;
    const double flat = (along - facade.size().x() / 2) / width;
    deepest = std::max(deepest, own.y());
    ring.push_back(
        {Expression::parse(fmt::format("({:.6f} + {:.6f} * bend) * width", flat, own.x() - flat)),
         Expression::parse(fmt::format("{:.6f} * bend * width - {:.6f} * bow", own.y(),
                                       1 - 4 * own.x() * own.x()))});
  }
  const Expression back =
      Expression::parse(fmt::format("depth + max({:.6f} * bend * width - bow, 0)", deepest));
  ring.insert(ring.end(), {{ring.back()[0], back}, {ring.front()[0], back}});
  return {{{"width", width},
           {"depth", std::round(std::max(0.5 * width, 6.0))},
           {"height", facade.size().y()},
           {"bend", 1},
           {"bow", 0}},
          {{.name = "main",
            .kind = BlockKind::prism,
            .size = {0.0, 0.0, Expression::parse("height")},
            .footprint = {ring}}}};
}

Style styleOf(const CurvedFacade& facade, const Image& photo, const Ring& outline) {
  // Floors that are alike and in a row.
  std::vector<std::vector<std::size_t>> runs;
  std::vector<std::size_t> usual;
  for (std::size_t floor = 0; floor < facade.is_odd.size(); ++floor) {
    const bool starts = floor == 0 || facade.is_odd[floor] || facade.is_odd[floor - 1];
    (starts ? runs.emplace_back() : runs.back()).push_back(floor);
    if (!facade.is_odd[floor]) {
      usual.push_back(floor);
    }
  }
  Vec3 colour;
  std::vector<Terminal> terminals{cellsOf("bay", usual, facade, photo, outline, colour)};
  terminals.insert(terminals.end(), {plainTerminal("wall", CellKind::wall, colour),
                                     plainTerminal("roof", CellKind::roof, Vec3::Constant(120))});
  const auto rule = [&](const std::string& name, const std::string& terminal) {
    return hasBays(facade)
               ? fmt::format("{} --> fit(x) {{ {{ ~bay : i(\"{}\") }}* }}\n", name, terminal)
               : fmt::format("{} --> i(\"{}\")\n", name, terminal);
  };
  const auto longest = std::ranges::max_element(
      runs, {}, [&](const auto& run) { return facade.is_odd[run[0]] ? 0 : run.size(); });
  std::vector<std::string> parts;
  std::string rules = rule("Floor", "bay");
  for (const std::vector<std::size_t>& run : runs) {
    if (&run == &*longest) {
      parts.emplace_back("{ ~storey : Floor }*");
    } else if (facade.is_odd[run[0]]) {
      const std::string name = fmt::format("plant{}", run[0] + 1);
      const std::string rule_name = fmt::format("Plant{}", run[0] + 1);
      terminals.push_back(cellsOf(name, run, facade, photo, outline, colour));
      parts.push_back(fmt::format("~{:.3f} : {}", terminals.back().size_m.y(), rule_name));
      rules += rule(rule_name, name);
    } else {
      parts.insert(parts.end(), run.size(), "~storey : Floor");
    }
  }
  return {fmt::format("attr storey = {:.3f}\nattr bay = {:.3f}\n\n"
                      "Building --> comp(f) {{ side : Walls | top : i(\"roof\") | roof : "
                      "i(\"roof\") | all : i(\"wall\") }}\n"
                      "Walls --> floors(i(\"wall\")) {{\n    {}\n}}\n{}",
                      terminals[0].size_m.y(), terminals[0].size_m.x(),
                      fmt::join(parts, " |\n    "), rules),
          terminals};
}

Image unrolled(const CurvedFacade& facade, const Image& photo, const Ring& outline) {
  const Box2 whole(Vec2::Zero(), facade.size());
  const double scale = std::min(1.5 * sizeInPhoto(facade.camera, surfaceOf(facade, whole))
                                          .cwiseQuotient(whole.sizes())
                                          .maxCoeff(),
                                4000 / whole.sizes().maxCoeff());
  facade::MaskedImage flat =
      rectified(photo, facade.camera, surfaceOf(facade, whole), scale * whole.sizes(), outline);
  for (std::size_t i = 0; i < flat.image.rgb.size(); ++i) {
    flat.image.rgb[i] = flat.mask[i / 3] != 0 ? flat.image.rgb[i] : 255;
  }
  return flat.image;
}

}  // namespace mullion::stripes
