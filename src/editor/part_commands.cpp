// The commands on the selected parts of a building that was a mesh.

#include "capture/mesh/part_edits.h"
#include "editor/editor.h"
#include "editor/mesh_parts.h"
#include "project/mesh_building.h"
#include "project/style_edits.h"

namespace mullion {

namespace {

Indices selectedPieces(const Editor& editor) {
  const Pieces& pieces = editor.workspace().selection().pieces;
  return {pieces.begin(), pieces.end()};
}

}  // namespace

bool hasMesh(const Editor& editor) {
  const std::optional<std::size_t> index = editor.workspace().activeBuilding();
  return index && isMeshBuilding(editor.document().buildings[*index]);
}

bool hasPieces(const Editor& editor) {
  return !editor.workspace().selection().pieces.empty();
}

bool hasSeveralPieces(const Editor& editor) {
  return editor.workspace().selection().pieces.size() > 1;
}

bool editPieces(Editor& editor, const std::string& name,
                const std::function<void(Assembly&, const Indices&)>& change) {
  const std::size_t building = editor.workspace().selection().building.value();
  const Indices chosen = selectedPieces(editor);
  return editor.session().edit(name, [&](Document& document) {
    editParts(document.buildings[building], [&](Assembly& assembly) { change(assembly, chosen); });
  });
}

void copySelectedPieces(Editor& editor) {
  const Building& building =
      editor.document().buildings[editor.workspace().selection().building.value()];
  const Style style =
      styleOfParts(copyPieces(partsOfStyle(building.style.value()), selectedPieces(editor)));
  editor.host().set_clipboard(encodeClipping({Clipping::Kind::part, style}));
  editor.session().showBanner(
      Banner{"Part copied. Select another and paste, or use Add Part.", false});
}

Assembly copiedPieces(const std::string& clipboard) {
  const std::optional<Clipping> clipping =
      clipboard.empty() ? std::nullopt : std::optional(decodeClipping(clipboard));
  if (!clipping || clipping->kind != Clipping::Kind::part) {
    fail("the clipboard holds no part; select one and copy it first");
  }
  return partsOfStyle(clipping->style);
}

void pasteOnSelectedPieces(Editor& editor, bool everywhere) {
  const Assembly copy = copiedPieces(editor.host().clipboard());
  if (!hasPieces(editor)) {
    fail("select the part that the copy is to go on, then paste");
  }
  const PasteOptions options{editor.workspace().paste_replaces, editor.workspace().paste_fills};
  editPieces(editor, everywhere ? "Replace All" : "Paste Part",
             [&](Assembly& assembly, const Indices& chosen) {
               if (everywhere) {
                 replaceEverywhere(assembly, chosen, copy);
               } else {
                 pastePieces(assembly, chosen, copy, options);
               }
             });
}

void relabelSelectedPieces(Editor& editor, const std::string& name, CellKind kind) {
  editPieces(editor, "Relabel", [&](Assembly& assembly, const Indices& chosen) {
    relabelPieces(assembly, chosen, name, kind);
  });
}

}  // namespace mullion
