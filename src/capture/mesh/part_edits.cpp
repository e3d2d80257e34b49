#include "capture/mesh/part_edits.h"

#include <algorithm>
#include <set>

#include "capture/mesh/forest.h"
#include "core/base/error.h"

namespace mullion::mesh {
namespace {

void settle(Assembly& assembly) {
  assembly.dropUnusedTerminals();
  nameTerminals(assembly);
}

void erase(Assembly& assembly, Indices chosen) {
  std::ranges::sort(chosen);
  std::uint32_t index = 0;
  std::vector<Piece> kept;
  for (const Piece& piece : assembly.pieces) {
    if (!std::ranges::binary_search(chosen, index++)) {
      kept.push_back(piece);
    }
  }
  assembly.pieces = std::move(kept);
}

Soup soupOf(const Assembly& assembly, const Indices& chosen) {
  Soup all;
  for (const std::uint32_t index : chosen) {
    std::ranges::move(assembly.soupOf(assembly.pieces.at(index)), std::back_inserter(all));
  }
  return all;
}

Eigen::Affine3d facing(const Vec3& out) {
  return Eigen::Affine3d(Eigen::AngleAxisd(std::atan2(out.x(), out.z()), Vec3::UnitY()));
}

/// Where some pieces lie: a frame whose z looks out of the building, and their box in it.
struct Site {
  Eigen::Affine3d frame;
  Box3 box;

  Site(const Assembly& assembly, const Indices& chosen, const Vec3& middle) {
    Soup soup = soupOf(assembly, chosen);
    const Eigen::AngleAxisd rotation(mainTurnOf(soup), Vec3::UnitY());
    transform(soup, Eigen::Affine3d(rotation.inverse()));
    const Box3 own = boundsOf(soup);
    const Vec3 away = own.center() - rotation.inverse() * middle;
    const Vec3 size = own.sizes();
    const bool is_square = std::abs(size.x() - size.z()) < 0.1 * size.x();
    const int axis =
        (is_square ? std::abs(away.x()) > std::abs(away.z()) : size.x() < size.z()) ? 0 : 2;
    const Eigen::Affine3d quarter = facing((away[axis] < 0 ? -1 : 1) * Vec3::Unit(axis));
    frame = rotation * quarter;
    box = own.transformed(quarter.inverse());
  }
};

/// Brings a copy's terminals into an assembly, and then places it as often as asked.
class Paster {
 public:
  Paster(Assembly& assembly, Assembly copy)
      : assembly_(assembly), copy_(std::move(copy)), labeller_(assembly.terminals) {
    std::map<std::uint32_t, Piece> known;
    for (Piece& piece : copy_.pieces) {
      if (!known.contains(piece.terminal)) {
        known[piece.terminal] = adopt(copy_.terminals[piece.terminal]);
      }
      piece = {known[piece.terminal].terminal, piece.pose * known[piece.terminal].pose};
    }
    copy_.terminals = assembly.terminals;
    box_ = copy_.bounds();
  }

  const Box3& box() const { return box_; }

  void place(const Eigen::Affine3d& move) {
    for (const Piece& piece : copy_.pieces) {
      assembly_.pieces.push_back(stretched(assembly_, piece, move, labeller_));
    }
  }

  void fit(const Site& site, const PasteOptions& options) {
    constexpr double most_copies = 10'000;
    const Vec3 own = box_.sizes().cwiseMax(same_place_m);
    const Eigen::Array2d counts =
        (site.box.sizes().cwiseQuotient(own).head<2>().array().round().max(1))
            .min(options.fills ? 1e9 : 1);
    if (counts.prod() > most_copies) {
      fail("it would take more than {:g} copies to fill that", most_copies);
    }
    // Depth does not define a window's size, so the copy is stretched in depth only where it nearly
    // fits.
    const double depth = site.box.sizes().z();
    const bool takes_depth = options.replaces && depth < 2 * own.z() && depth > own.z() / 2;
    const Vec3 size(site.box.sizes().x() / counts.x(), site.box.sizes().y() / counts.y(),
                    takes_depth ? depth : own.z());
    const double back = site.box.max().z() - (options.replaces ? std::min(size.z(), depth) : 0);
    for (int row = 0; row < counts.y(); ++row) {
      for (int column = 0; column < counts.x(); ++column) {
        const Vec3 low(site.box.min().x() + column * size.x(), site.box.min().y() + row * size.y(),
                       back);
        place(site.frame * boxToBox(box_, Box3(low, low + size.cwiseMax(same_place_m))));
      }
    }
  }

 private:
  /// Reuses a terminal of the assembly if this one came from there, even by way of the clipboard.
  Piece adopt(Terminal terminal) {
    const auto same = [&](const Terminal& other) {
      return other.name == terminal.name &&
             std::ranges::equal(other.part()->shape->triangles, terminal.part()->shape->triangles,
                                [](const Triangle& a, const Triangle& b) {
                                  return a.centre() == b.centre() &&
                                         a.material->name == b.material->name;
                                });
    };
    std::vector<Terminal>& terminals = assembly_.terminals;
    const auto index =
        static_cast<std::uint32_t>(std::ranges::find_if(terminals, same) - terminals.begin());
    if (index == terminals.size()) {
      if (std::ranges::count(terminals, terminal.name, &Terminal::name) > 0) {
        terminal.name = assembly_.freeName(terminal.name + "_");
      }
      terminals.push_back(std::move(terminal));
    }
    return {index};
  }

  Assembly& assembly_;
  Assembly copy_;
  Labeller labeller_;
  Box3 box_;
};

}  // namespace

void removePieces(Assembly& assembly, const Indices& chosen) {
  erase(assembly, chosen);
  if (assembly.pieces.empty()) {
    fail("nothing would be left; delete the building instead");
  }
  settle(assembly);
}

void splitPieces(Assembly& assembly, const Indices& chosen,
                 const Eigen::Hyperplane<double, 3>& plane) {
  Labeller labeller(assembly.terminals);
  Indices cut;
  for (const std::uint32_t index : chosen) {
    const Piece piece = assembly.pieces.at(index);
    const Soup soup = assembly.soupOf(piece);
    const std::array halves{clipped(soup, plane.normal(), -plane.offset()),
                            clipped(soup, -plane.normal(), plane.offset(), false)};
    if (!halves[0].empty() && !halves[1].empty()) {
      cut.push_back(index);
      for (const Soup& half : halves) {
        assembly.pieces.emplace_back(labeller.label(half)).group = piece.group;
      }
    }
  }
  if (cut.empty()) {
    fail("that line passes through no part");
  }
  erase(assembly, cut);
  settle(assembly);
}

void joinPieces(Assembly& assembly, const Indices& chosen) {
  if (chosen.size() < 2) {
    fail("select two parts or more");
  }
  std::string name;
  for (int number = 1; name.empty() || std::ranges::count(assembly.groups, name) > 0; ++number) {
    name = fmt::format("Joined{}", number);
  }
  assembly.groups.push_back(name);
  for (const std::uint32_t index : chosen) {
    assembly.pieces.at(index).group = static_cast<std::uint32_t>(assembly.groups.size());
  }
}

void mergePieces(Assembly& assembly, const Indices& chosen) {
  constexpr std::size_t most_moves = 16;
  if (chosen.size() < 2) {
    fail("select two parts or more");
  }
  const Assembly before = assembly;
  Forest forest(before);
  const Nodes leaves = forest.leaves();
  const Piece whole = Labeller(assembly.terminals).label(soupOf(before, chosen));
  std::set<std::uint32_t> taken(chosen.begin(), chosen.end());
  assembly.pieces.push_back(whole);
  for (const Node* leaf : leaves) {
    const bool is_like = leaf->signature == leaves[chosen[0]]->signature;
    for (const Eigen::Affine3d& move : is_like ? forest.moves(*leaves[chosen[0]], *leaf, most_moves)
                                               : std::vector<Eigen::Affine3d>()) {
      std::set<std::uint32_t> images;
      for (const std::uint32_t index : chosen) {
        if (const std::optional<std::uint32_t> image = forest.imageOf(index, move);
            image && !taken.contains(*image)) {
          images.insert(*image);
        }
      }
      if (images.size() == chosen.size()) {
        taken.merge(images);
        assembly.pieces.push_back({whole.terminal, move * whole.pose});
      }
    }
  }
  erase(assembly, {taken.begin(), taken.end()});
  settle(assembly);
}

void relabelPieces(Assembly& assembly, const Indices& chosen, const std::string& name,
                   CellKind kind) {
  if (name.empty() || name.find_first_of("\"\\\n") != std::string::npos) {
    fail("a label needs a name, with no quotes or backslashes");
  }
  const std::uint32_t own = assembly.pieces.at(chosen.at(0)).terminal;
  const auto label = static_cast<std::uint32_t>(
      std::ranges::find(assembly.terminals, name, &Terminal::name) - assembly.terminals.begin());
  if (label == assembly.terminals.size()) {
    assembly.terminals.push_back(assembly.terminals[own]);
    assembly.terminals.back().name = name;
  }
  assembly.terminals[label].kind = kind;
  const Vec3 size = assembly.terminals[label].part()->shape->size_m;
  for (const std::uint32_t index : chosen) {
    Piece& piece = assembly.pieces.at(index);
    piece.pose.scale(assembly.shapeOf(piece).size_m.cwiseQuotient(size));
    piece.terminal = label;
  }
  settle(assembly);
}

Assembly copyPieces(const Assembly& assembly, const Indices& chosen) {
  const Site site(assembly, chosen, assembly.bounds().center());
  Assembly copy{assembly.terminals};
  for (const std::uint32_t index : chosen) {
    const Piece& piece = assembly.pieces[index];
    copy.pieces.push_back({piece.terminal, Eigen::Translation3d(-site.box.min()) *
                                               site.frame.inverse() * piece.pose});
  }
  copy.dropUnusedTerminals();
  return copy;
}

void pastePieces(Assembly& assembly, const Indices& chosen, const Assembly& copy,
                 const PasteOptions& options) {
  const Site site(assembly, chosen, assembly.bounds().center());
  Paster(assembly, copy).fit(site, options);
  erase(assembly, options.replaces ? chosen : Indices());
  settle(assembly);
}

void replaceEverywhere(Assembly& assembly, const Indices& chosen, const Assembly& copy) {
  std::set<std::uint32_t> terminals;
  for (const std::uint32_t index : chosen) {
    terminals.insert(assembly.pieces.at(index).terminal);
  }
  Indices replaced;
  for (std::uint32_t i = 0; i < assembly.pieces.size(); ++i) {
    if (terminals.contains(assembly.pieces[i].terminal)) {
      replaced.push_back(i);
    }
  }
  const Vec3 middle = assembly.bounds().center();
  Paster paster(assembly, copy);
  for (const std::uint32_t index : replaced) {
    paster.fit(Site(assembly, {index}, middle), {.fills = false});
  }
  erase(assembly, replaced);
  settle(assembly);
}

void addPieces(Assembly& assembly, const Assembly& copy, const Vec3& point, const Vec3& normal) {
  Paster paster(assembly, copy);
  const bool is_wall = std::abs(normal.y()) < 0.5;
  Vec3 anchor = paster.box().center();
  anchor[is_wall ? 2 : 1] = paster.box().min()[is_wall ? 2 : 1];
  paster.place(Eigen::Translation3d(point) * facing(is_wall ? normal : Vec3::UnitZ()) *
               Eigen::Translation3d(-anchor));
  settle(assembly);
}

}  // namespace mullion::mesh
