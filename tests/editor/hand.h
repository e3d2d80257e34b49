#pragma once

#include <gmock/gmock.h>

#include "editor/editor.h"
#include "editor/handles.h"
#include "project/samples.h"
#include "support/refusal.h"

namespace mullion::test {

/// An editor with no window, worked by pointing at places of the world.
class EditorTest : public ::testing::Test {
 protected:
  EditorTest() {
    for (const Pane pane : {Pane::scene, Pane::photo, Pane::second_photo, Pane::face}) {
      workspace().setPaneSize(pane, {900, 640});
    }
  }

  Workspace& workspace() { return editor.workspace(); }
  const Building& building(std::size_t index = 0) const {
    return editor.document().buildings.at(index);
  }
  Box3 boundsOf(const std::string& block, std::size_t index = 0) const {
    return findSolid(solidsOf(building(index)), block).bounds();
  }
  std::string banner() const { return editor.session().banner().value_or(Banner()).text; }

  void openSample(const std::string& name, Step step) {
    editor.open(mullion::openSample(name, false, SampleFolders::usual()), step);
    editor.finishWork();
  }

  Vec2 at(const Vec3& point) { return workspace().camera().project(point).value(); }
  Vec2 onFace(double x, double y) {
    return workspace().planeView(Pane::face).toPane({x, workspace().openFace()->size.y() - y});
  }

  void click(const Vec2& point, Pane pane = Pane::scene, bool shift = false) {
    drag(point, point, pane, shift);
  }
  void drag(const Vec2& from, const Vec2& to, Pane pane = Pane::scene, bool shift = false) {
    editor.move({pane, from});
    editor.press({pane, from, Button::left, shift});
    editor.move({pane, (from + to) / 2, Button::none, shift});
    editor.move({pane, to, Button::none, shift});
    editor.release({pane, to, Button::left, shift});
  }
  void enter(const std::string& text) {
    editor.key({Key::Kind::text, text});
    editor.key({Key::Kind::enter});
  }

  void drawBox(const Vec3& from, const Vec3& to, const std::string& pull) {
    editor.run("tool.box");
    drag(at(from), at(to));
    enter(pull);
    editor.run("tool.select");
  }

  Handle handle(Handle::Kind kind, const std::optional<Vec3>& direction = {}) {
    for (const Handle& candidate : handlesOf(workspace(), editor.document())) {
      if (candidate.kind == kind &&
          candidate.direction.isApprox(direction.value_or(candidate.direction))) {
        return candidate;
      }
    }
    fail("there is no such handle");
  }

  std::string clipboard;
  Editor editor{{.set_clipboard = [this](const std::string& bytes) { clipboard = bytes; },
                 .clipboard = [this] { return clipboard; }}};
};

}  // namespace mullion::test
