// The commands on the selected parts of a building that was a mesh.

#include "capture/mesh/part_edits.h"
#include "document/edits/style_edits.h"
#include "editor/editor.h"
#include "editor/parts/mesh_parts.h"
#include "editor/parts/parts_mode.h"
#include "workflows/mesh_building.h"

namespace mullion::editor {

namespace {

mesh::Indices selectedPieces(const Editor& editor) {
  const Pieces& pieces = editor.workspace().selection().pieces;
  return {pieces.begin(), pieces.end()};
}

}  // namespace

bool hasMesh(const Editor& editor) {
  const std::optional<std::size_t> index = editor.workspace().activeBuilding();
  return index && workflows::isMeshBuilding(editor.document().buildings[*index]);
}

bool hasPieces(const Editor& editor) {
  return !editor.workspace().selection().pieces.empty();
}

bool hasSeveralPieces(const Editor& editor) {
  return editor.workspace().selection().pieces.size() > 1;
}

bool editPieces(Editor& editor, const std::string& name,
                const std::function<void(mesh::Assembly&, const mesh::Indices&)>& change) {
  const std::size_t building = editor.workspace().selection().building.value();
  const mesh::Indices chosen = selectedPieces(editor);
  return editor.session().edit(name, [&](Document& document) {
    workflows::editParts(document.buildings[building],
                         [&](mesh::Assembly& assembly) { change(assembly, chosen); });
  });
}

void copySelectedPieces(Editor& editor) {
  const Building& building =
      editor.document().buildings[editor.workspace().selection().building.value()];
  const Style style = workflows::styleOfParts(
      mesh::copyPieces(workflows::partsOfStyle(building.style.value()), selectedPieces(editor)));
  editor.host().set_clipboard(encodeClipping({Clipping::Kind::part, style}));
  editor.session().showBanner(
      Banner{"Part copied. Select another and paste, or use Add Part.", false});
}

mesh::Assembly copiedPieces(const std::string& clipboard) {
  const std::optional<Clipping> clipping =
      clipboard.empty() ? std::nullopt : std::optional(decodeClipping(clipboard));
  if (!clipping || clipping->kind != Clipping::Kind::part) {
    fail("the clipboard holds no part; select one and copy it first");
  }
  return workflows::partsOfStyle(clipping->style);
}

void pasteOnSelectedPieces(Editor& editor, bool everywhere) {
  const mesh::Assembly copy = copiedPieces(editor.host().clipboard());
  if (!hasPieces(editor)) {
    fail("select the part that the copy is to go on, then paste");
  }
  const auto& mode = editor.workspace().mode<PartsMode>();
  const mesh::PasteOptions options{mode.paste_replaces, mode.paste_fills};
  editPieces(editor, everywhere ? "Replace All" : "Paste Part",
             [&](mesh::Assembly& assembly, const mesh::Indices& chosen) {
               if (everywhere) {
                 mesh::replaceEverywhere(assembly, chosen, copy);
               } else {
                 mesh::pastePieces(assembly, chosen, copy, options);
               }
             });
}

void relabelSelectedPieces(Editor& editor, const std::string& name, CellKind kind) {
  editPieces(editor, "Relabel", [&](mesh::Assembly& assembly, const mesh::Indices& chosen) {
    mesh::relabelPieces(assembly, chosen, name, kind);
  });
}

}  // namespace mullion::editor
