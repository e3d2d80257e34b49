#include "core/base/random.h"
#include "document/file/project_file.h"
#include "editor/actions.h"
#include "editor/hand.h"

namespace mullion::test {
namespace {

class RandomWalk : public EditorTest, public ::testing::WithParamInterface<std::string> {
 protected:
  editor::Pane anyPane() {
    const editor::Step step = workspace().step;
    if (step == editor::Step::design || (step != editor::Step::photos && random.chance(0.5))) {
      return editor::Pane::scene;
    }
    return step == editor::Step::facade ? editor::Pane::face
           : random.chance(0.8)         ? editor::Pane::photo
                                        : editor::Pane::second_photo;
  }

  /// Mostly near the middle, where things are, and sometimes on a handle or far outside.
  Vec2 anyPoint() {
    const std::vector<editor::Handle> handles = editor::handlesOf(workspace(), editor.document());
    if (!handles.empty() && random.chance(0.25)) {
      return workspace()
          .camera()
          .project(handles[random.index(handles.size())].at)
          .value_or(Vec2::Zero());
    }
    const double spread = random.chance(0.03) ? 2000 : 140;
    return Vec2(450, 320) + Vec2{random.normal(spread), random.normal(spread)};
  }

  void usePointer() {
    pointer.shift = random.chance(0.1);
    pointer.alt = random.chance(0.1);
    if (pointer.button == editor::Button::none) {
      pointer = {random.chance(0.7) ? pointer.pane : anyPane(), anyPoint(),
                 random.chance(0.92) ? editor::Button::left : editor::Button::right, pointer.shift};
      editor.press(pointer);
    } else if (random.chance(0.5)) {
      pointer.at = anyPoint();
      editor.move({pointer.pane, pointer.at, editor::Button::none, pointer.shift, pointer.alt});
    } else {
      editor.release(pointer);
      pointer.button = editor::Button::none;
    }
  }

  void takeAStep() {
    constexpr std::array texts{"3", "12 x 8", "0", "-", "1e9", ".5", "'"};
    const double choice = random.uniform();
    if (choice < 0.78) {
      usePointer();
    } else if (choice < 0.92) {
      const editor::Action& action = editor::actions()[random.index(editor::actions().size())];
      editor.run(action.id);
      pointer.pane = anyPane();
    } else if (choice < 0.98) {
      editor.key(
          {static_cast<editor::Key::Kind>(random.index(4)), texts[random.index(texts.size())]});
    } else if (choice < 0.99) {
      editor.wheel({anyPane(), anyPoint()}, random.uniform(-4, 4));
    } else {
      editor.run("view.corner");
    }
  }

  Random random{7};
  editor::Pointer pointer;
};

TEST_P(RandomWalk, NeverCrashesAndUndoingItAllGivesTheFirstDocument) {
  if (!GetParam().empty()) {
    openSample(GetParam(), editor::Step::model);
  }
  const FileTree first = filesOf(editor.document(), "/");
  std::set<std::string> steps;
  for (int event = 0; event < 10'000; ++event) {
    takeAStep();
    steps.insert(editor.session().undoName());
    if (event % 10 == 0) {
      editor.overlay(pointer.pane);
      EXPECT_NE(editor.status(), "");
    }
    // Background results are taken in only here, which keeps the walk repeatable.
    if (event % 1000 == 999) {
      editor.cancelGesture();
      editor.finishWork();
      validate(editor.document());
    }
  }
  EXPECT_GT(steps.size(), 10U);
  while (!editor.session().undoName().empty()) {
    editor.run("edit.undo");
  }
  editor.finishWork();
  EXPECT_TRUE(filesOf(editor.document(), "/") == first);
  EXPECT_FALSE(editor.session().isModified());
}

INSTANTIATE_TEST_SUITE_P(From, RandomWalk, ::testing::Values("", "concrete"), [](const auto& test) {
  return test.param.empty() ? "nothing" : test.param;
});

}  // namespace
}  // namespace mullion::test
