#include "document/edits/block_edits.h"

#include <algorithm>
#include <map>

#include "document/edits/building_parts.h"

namespace mullion::inline document {
namespace {

using Names = std::vector<std::string>;
using Renaming = std::map<std::string, std::string>;

/// Between a copy and its original.
constexpr double gap_m = 4;

bool has(const Names& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

/// The block, then all below it in the tree.
Names familyOf(const Building& building, const std::string& name) {
  Names family{blockNamed(building, name).name};
  for (std::size_t i = 0; i < family.size(); ++i) {
    for (const Block& block : building.massing.blocks) {
      if (block.parent == family[i]) {
        family.push_back(block.name);
      }
    }
  }
  return family;
}

Eigen::Affine3d placeOf(const Building& building, const std::string& name) {
  return name.empty() ? Eigen::Affine3d::Identity()
                      : findSolid(placeBlocks(building.massing), name).world_from_block;
}

/// Sets a block's position and turn so that, with no attachment, it has this place in its parent.
void setPlace(Building& building, Block& block, const Eigen::Affine3d& parent_from_block) {
  const NamedValues values = parameterValues(building.massing.parameters);
  const auto set = [&](Expression& field, double value) {
    // A parameter may be shared, so it is the expression that changes.
    field = field.plus(value - field.evaluate(values));
  };
  for (int axis = 0; axis < 3; ++axis) {
    set(block.position[axis], parent_from_block.translation()[axis]);
  }
  set(block.turn, degrees(std::atan2(parent_from_block(1, 0), parent_from_block(0, 0))));
}

/// Takes away the attachments that `goes` picks, leaving the block where it is.
void dropAttachments(Building& building, Block& block,
                     const std::function<bool(const Attachment&)>& goes) {
  if (std::ranges::any_of(block.attachments, goes)) {
    setPlace(building, block,
             placeOf(building, block.parent).inverse() * placeOf(building, block.name));
    std::erase_if(block.attachments, goes);
  }
}

/// Adds a block's family to `to`, with new names and parameters. Returns the first's name.
std::string copyFamily(const Building& from, const std::string& name, Building& to) {
  const NamedValues values = parameterValues(from.massing.parameters);
  const std::size_t first = to.massing.blocks.size();
  Renaming blocks;
  Renaming parameters;
  for (const std::string& member : familyOf(from, name)) {
    Block copy = blockNamed(from, member);
    copy.name = blocks[member] = freeBlockName(to, member);
    forEachExpression(copy, [&](Expression& field) {
      for (const std::string& used : Expression(field).names()) {
        if (!parameters.contains(used)) {
          const std::string stem =
              used.starts_with(member + "_") ? used.substr(member.size() + 1) : used;
          const std::string fresh = freeNameAmong(from.massing.parameters, copy.name + "_" + stem);
          parameters[used] = addParameter(to, fresh, values.at(used)).text();
        }
        field = field.renamed(used, parameters[used]);
      }
    });
    to.massing.blocks.push_back(std::move(copy));
  }
  for (std::size_t i = first; i < to.massing.blocks.size(); ++i) {
    Block& copy = to.massing.blocks[i];
    copy.parent = blocks.contains(copy.parent) ? blocks[copy.parent] : copy.parent;
    for (Attachment& attachment : copy.attachments) {
      attachment.block =
          blocks.contains(attachment.block) ? blocks[attachment.block] : attachment.block;
    }
  }
  return blocks[name];
}

}  // namespace

Block& blockNamed(Building& building, std::string_view name) {
  return itemNamed(building.massing.blocks, name, "block");
}

const Block& blockNamed(const Building& building, std::string_view name) {
  return itemNamed(building.massing.blocks, name, "block");
}

std::string freeBlockName(const Building& building, const std::string& hint) {
  return freeNameAmong(building.massing.blocks, hint);
}

std::string freeBuildingName(const Document& document, const std::string& hint) {
  return freeName(hint, [&](const std::string& name) {
    return std::ranges::count(document.buildings, name, &Building::name) > 0;
  });
}

void renameBlock(Building& building, const std::string& name, const std::string& new_name) {
  if (new_name.find_first_of("\"/\n") != std::string::npos) {
    fail("a block's name cannot hold a quote, a slash or a line break");
  }
  // `name` may be the block's own field, so it is read before that changes.
  const std::string old_name = std::exchange(blockNamed(building, name).name, new_name);
  const auto carry = [&](std::string& reference) {
    reference = reference == old_name ? new_name : reference;
  };
  for (Block& block : building.massing.blocks) {
    carry(block.parent);
    for (Attachment& attachment : block.attachments) {
      carry(attachment.block);
    }
  }
  for (StoredMark& mark : building.marks) {
    carry(mark.line.block);
  }
  if (std::vector<FaceRef>* guessed = storedGuessedFaces(building.source)) {
    for (FaceRef& face : *guessed) {
      carry(face.block);
    }
  }
  for (Layout& layout : building.facades.layouts) {
    carry(layout.block);
  }
  if (building.style) {
    std::string text = building.style->text();
    const std::string selector = '"' + old_name + '/';
    for (std::size_t at = text.find(selector); at != std::string::npos;
         at = text.find(selector, at + 1)) {
      text.replace(at + 1, old_name.size(), new_name);
    }
    building.style = building.style.edited(building.style->withText(text));
  }
}

void reparentBlock(Building& building, const std::string& name, const std::string& parent) {
  if (has(familyOf(building, name), parent)) {
    fail("'{}' cannot go under '{}', which is under it", name, parent);
  }
  const Eigen::Affine3d place = placeOf(building, parent).inverse() * placeOf(building, name);
  Block& block = blockNamed(building, name);
  block.parent = parent;
  setPlace(building, block, place);
}

std::string duplicateBlock(Building& building, const std::string& name) {
  const Building original = building;
  const std::string copy = copyFamily(original, name, building);
  const double width = findSolid(placeBlocks(original.massing), name).bounds().sizes().x();
  Block& block = blockNamed(building, copy);
  nudge(building, block.position[0], width + gap_m);
  return copy;
}

void deleteBlock(Building& building, const std::string& name) {
  const Names family = familyOf(building, name);
  for (Block& block : building.massing.blocks) {
    if (!has(family, block.name)) {
      dropAttachments(building, block, [&](const Attachment& to) { return has(family, to.block); });
    }
  }
  Names parameters;
  forEachExpression(building, [&](const Expression& field) {
    parameters.insert(parameters.end(), field.names().begin(), field.names().end());
  });
  std::erase_if(building.massing.blocks,
                [&](const Block& block) { return has(family, block.name); });
  std::erase_if(building.marks,
                [&](const StoredMark& mark) { return has(family, mark.line.block); });
  std::erase_if(building.facades.layouts,
                [&](const Layout& layout) { return has(family, layout.block); });
  removeUnusedParameters(building, parameters);
}

void moveBlockTo(Building& from, const std::string& name, Building& to, const std::string& parent) {
  const Names family = familyOf(from, name);
  if (std::ranges::any_of(from.marks,
                          [&](const StoredMark& mark) { return has(family, mark.line.block); })) {
    fail("'{}' has marks, which would be lost in another building; duplicate it first", name);
  }
  for (const std::string& member : family) {
    dropAttachments(from, blockNamed(from, member),
                    [&](const Attachment& other) { return !has(family, other.block); });
  }
  const Eigen::Affine3d place = placeOf(to, parent).inverse() * placeOf(from, name);
  Block& moved = blockNamed(to, copyFamily(from, name, to));
  moved.parent = parent;
  setPlace(to, moved, place);
  deleteBlock(from, name);
}

void detachBlock(Building& building, const std::string& name) {
  dropAttachments(building, blockNamed(building, name), [](const Attachment&) { return true; });
}

std::size_t duplicateBuilding(Document& document, std::size_t building) {
  const Building& original = document.buildings.at(building);
  Building copy{.name = freeBuildingName(document, original.name),
                .massing = original.massing,
                .stretch = original.stretch,
                .style = original.style ? StyleBinding(*original.style) : StyleBinding(),
                .id = {takeId(document)}};
  Box3 scene;
  for (const Building& other : document.buildings) {
    scene.extend(boundsOf(solidsOf(other)));
  }
  const Box3 own = boundsOf(solidsOf(copy));
  if (!own.isEmpty()) {
    translate(copy, {std::max(scene.max().x(), own.max().x()) + gap_m - own.min().x(), 0, 0});
  }
  for (Parameter& parameter : copy.massing.parameters) {
    parameter.deviation.reset();
  }
  document.buildings.push_back(std::move(copy));
  return document.buildings.size() - 1;
}

}  // namespace mullion::inline document
