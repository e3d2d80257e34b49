#pragma once

#include <gmock/gmock.h>

#include "editor/editor.h"
#include "editor/shaping/handles.h"
#include "support/refusal.h"
#include "workflows/samples.h"

namespace mullion::test {

/// An editor with no window, worked by pointing at places of the world.
class EditorTest : public ::testing::Test {
 protected:
  EditorTest() {
    for (const editor::Pane pane : {editor::Pane::scene, editor::Pane::photo,
                                    editor::Pane::second_photo, editor::Pane::face}) {
      workspace().setPaneSize(pane, {900, 640});
    }
  }

  editor::Workspace& workspace() { return editor.workspace(); }
  const Building& building(std::size_t index = 0) const {
    return editor.document().buildings.at(index);
  }
  Box3 boundsOf(const std::string& block, std::size_t index = 0) const {
    return findSolid(solidsOf(building(index)), block).bounds();
  }
  std::string banner() const { return editor.session().banner().value_or(editor::Banner()).text; }

  void openSample(const std::string& name, editor::Step step) {
    editor.open(workflows::openSample(name, false, workflows::SampleFolders::usual()), step);
    editor.finishWork();
  }

  Vec2 at(const Vec3& point) { return workspace().camera().project(point).value(); }
  Vec2 onFace(double x, double y) {
    return workspace()
        .planeView(editor::Pane::face)
        .toPane({x, workspace().openFace()->size.y() - y});
  }

  void click(const Vec2& point, editor::Pane pane = editor::Pane::scene, bool shift = false) {
    drag(point, point, pane, shift);
  }
  void drag(const Vec2& from, const Vec2& to, editor::Pane pane = editor::Pane::scene,
            bool shift = false) {
    editor.move({pane, from});
    editor.press({pane, from, editor::Button::left, shift});
    editor.move({pane, (from + to) / 2, editor::Button::none, shift});
    editor.move({pane, to, editor::Button::none, shift});
    editor.release({pane, to, editor::Button::left, shift});
  }
  void enter(const std::string& text) {
    editor.key({editor::Key::Kind::text, text});
    editor.key({editor::Key::Kind::enter});
  }

  void drawBox(const Vec3& from, const Vec3& to, const std::string& pull) {
    editor.run("tool.box");
    drag(at(from), at(to));
    enter(pull);
    editor.run("tool.select");
  }

  editor::Handle handle(editor::Handle::Kind kind, const std::optional<Vec3>& direction = {}) {
    for (const editor::Handle& candidate : editor::handlesOf(workspace(), editor.document())) {
      if (candidate.kind == kind &&
          candidate.direction.isApprox(direction.value_or(candidate.direction))) {
        return candidate;
      }
    }
    fail("there is no such handle");
  }

  std::string clipboard;
  editor::Editor editor{{.set_clipboard = [this](const std::string& bytes) { clipboard = bytes; },
                         .clipboard = [this] { return clipboard; }}};
};

}  // namespace mullion::test
