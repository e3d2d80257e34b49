#include <cstdlib>

#include "app/fixture.h"
#include "core/base/random.h"
#include "editor/photo_lines.h"
#include "editor/picking.h"
#include "workflows/samples.h"

namespace mullion::test {
namespace {

/// An edge of the model that is drawn here, and where the eye finds it in the sample's.
struct Edge {
  ModelLine drawn;
  ModelLine seen;
};

/// The researcher's story. The sample only tells the hand where the château's edges are in a
/// photo; each stroke is then drawn with both ends 4 pixels of the screen off.
class Researcher : public WindowTest {
 protected:
  static constexpr double hand_px = 4;

  /// A click, a drag, a key, or a typed value with its Enter.
  void gesture(const std::function<void()>& action) {
    ++gestures;
    action();
    waitUntilIdle();
  }

  Vec2 roughly(const Vec2& at) {
    return at + Eigen::Rotation2Dd(random.uniform(0, radians(360))) * Vec2(hand_px, 0);
  }

  void pull(const Vec3& from, const Vec3& to, const QString& length) {
    gesture([&] { drag("scene", inScene(from), inScene(to)); });
    gesture([&] { type(length + "\n"); });
  }

  void mark(const Edge& edge, const Photo& photo) {
    const Building& truth = sample.buildings[0];
    const editor::PlaneView& view = workspace().planeView(editor::Pane::photo);
    const editor::Sight sight{{sample.lenses[photo.lens].lens, *photo.pose},
                              Vec2::Constant(view.zoom()),
                              view.toPane(Vec2::Zero())};
    const Segment3 line =
        locate(edge.seen, solidsOf(truth), parameterValues(truth.massing.parameters));
    const Segment2 stroke{roughly(*sight.project(line.from + 0.12 * (line.to - line.from))),
                          roughly(*sight.project(line.to + 0.12 * (line.from - line.to)))};
    const std::vector<editor::PhotoLine> lines =
        editor::photoLines(workspace(), document(), editor::Pane::photo, true);
    const editor::PhotoLine* lit = editor::evidentLine(lines, stroke);
    if (lit == nullptr || lit->seen.line.block != edge.drawn.block ||
        std::minmax(lit->seen.line.face, lit->seen.line.beside) !=
            std::minmax(edge.drawn.face, edge.drawn.beside)) {
      // The wrong line lights up: the stroke is given up, and the right one clicked first.
      gesture([&] { press("photo", stroke.from); });
      gesture([&] { shortcut("Esc"); });
      release("photo", stroke.from);
      const Segment3 own = locate(edge.drawn, solidsOf(building()), {});
      gesture([&] { click("scene", inScene(own.from + 0.35 * (own.to - own.from))); });
      ++corrections;
    }
    gesture([&] { drag("photo", stroke.from, stroke.to); });
  }

  /// On the open face, at a place that is given on the sample's front.
  Vec2 onFace(double from_middle, double height) {
    const Vec2 size = workspace().openFace()->size;
    return roughly(workspace()
                       .planeView(editor::Pane::face)
                       .toPane({size.x() / 2 + from_middle, size.y() - height}));
  }

  /// The count is typed only if the label shows another.
  void repeat(double from, double to, const std::string& count) {
    const Vec2 end = onFace(to, 10);
    gesture([&] {
      press("face", onFace(from, 10));
      hover("face", end);
      if (!editor().overlay(editor::Pane::face).labels.back().text.ends_with(" " + count)) {
        ++gestures;
        type(app::qt(count));
      }
      release("face", end);
    });
  }

  void drawModel() {
    gesture([&] { trigger("step.model"); });
    pull({-18, -5, 0}, {18, 5, 0}, "12");
    pull({-18, -5, 11.6}, {-12, -5, 0}, "6");
    pull({12, -5, 11.6}, {18, -5, 0}, "6");
    gesture([&] { shortcut("V"); });
    gesture([&] { shortcut("1"); });
  }

  void markPhotos() {
    const Expression cornice = Expression::parse("cornice_reach");
    const auto on = [&](const std::string& drawn, const std::string& seen,
                        const std::string& beside) {
      return Edge{{drawn, "front", beside},
                  {seen, "front", beside, 0, beside == "top" ? cornice : 0}};
    };
    const std::vector<Edge> edges{on("wing", "left_pavilion", "left"),
                                  on("wing2", "right_pavilion", "right"),
                                  on("main", "main", "top"),
                                  on("main", "main", "bottom"),
                                  on("wing", "left_pavilion", "top"),
                                  on("wing2", "right_pavilion", "top"),
                                  on("wing", "left_pavilion", "bottom"),
                                  on("wing2", "right_pavilion", "bottom"),
                                  on("wing", "left_pavilion", "right"),
                                  on("wing2", "right_pavilion", "left")};
    for (const Photo& photo : photos) {
      if (&photo != &photos.front()) {
        gesture([&] { click("photo_strip", rowOf("photo_strip", app::qt(photo.name))); });
      }
      waitUntil([&] { return workspace().picture(editor::Pane::photo).image != nullptr; },
                "the photo");
      for (const Edge& edge : edges) {
        mark(edge, photo);
      }
    }
  }

  void layOutFront() {
    gesture([&] { trigger("step.facade"); });
    waitUntil([&] { return workspace().picture(editor::Pane::face).image != nullptr; }, "the face");
    for (const double height : {1.74, 7.82, 13.2}) {
      gesture([&] { click("face", onFace(0, height)); });
    }
    gesture([&] { shortcut("W"); });
    gesture([&] { drag("face", onFace(4.2, 8.1), onFace(6.7, 12.9)); });
    gesture([&] { shortcut("R"); });
    repeat(5.46, 12.48, "3");
    repeat(5.46, -5.46, "2");
    repeat(-5.46, -12.48, "3");
    gesture([&] { drag("face", onFace(5.46, 10), onFace(5.46, 4)); });
    gesture([&] { click("groups", rowOf("groups", "door")); });
    gesture([&] { trigger("tool.cell"); });
    gesture([&] { drag("face", onFace(-1.7, 1.8), onFace(1.7, 7.2)); });
  }

  void pasteOnNewBlock() {
    gesture([&] { trigger("step.design"); });
    gesture([&] { shortcut("Ctrl+C"); });
    gesture([&] { shortcut("2"); });
    gesture([&] { shortcut("B"); });
    const Vec3 corner(-10, workspace().scene().bounds().min().y() - 12, 0);
    pull(corner, corner + Vec3(22, 8, 0), "22");
    gesture([&] { shortcut("Ctrl+V"); });
  }

  void shoot(const std::string& name) {
    if (const char* folder = std::getenv("MULLION_SCREENSHOTS")) {
      screenshot().save(app::qt(fmt::format("{}/researcher-{}.png", folder, name)));
    }
  }

  Document sample;
  std::vector<Photo> photos;
  Random random{static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed))};
  int gestures = 0;
  int corrections = 0;
};

TEST_F(Researcher, GoesFromFourPhotosToAPastedStyleInAHundredGestures) {
  if (!realData("multi-view/sceaux")) {
    GTEST_SKIP() << "the photos are not here";
  }
  sample = workflows::openSample("sceaux", false, workflows::SampleFolders::usual());
  photos.assign(sample.photos.begin() + 1, sample.photos.begin() + 5);
  std::filesystem::create_directory(folder() / "photos");
  for (const Photo& photo : photos) {
    std::filesystem::copy(photo.path, folder() / "photos");
  }
  trigger("model.solve_added_photos");  // This story is of marking alone.
  gesture([&] { dropFiles({folder() / "photos"}); });
  drawModel();
  shoot("drawn");
  markPhotos();
  gesture([&] { click("tree", rowOf("tree", "main")); });
  gesture([&] { click("field_width"); });
  gesture([&] { fill("field_width", "42 m"); });
  shoot("marked");
  for (const Photo& photo : document().photos) {
    ASSERT_TRUE(photo.pose) << photo.name;
  }
  const auto height = std::ranges::find(building().massing.parameters, "height", &Parameter::name);
  EXPECT_NEAR(height->value, 13.92, 0.4);
  EXPECT_LT(height->deviation.value(), 0.3);
  EXPECT_THAT(textOf("value_height"), mentions("±"));

  layOutFront();
  shoot("facade");
  pasteOnNewBlock();
  shoot("pasted");
  ASSERT_EQ(document().buildings.size(), 2U);
  const Elements pasted = elementsOf(document().buildings[1]);
  EXPECT_EQ(pasted.floors(), 3);
  EXPECT_EQ(building().facades.layouts.at(0).floors.at("upper").parts.size(), 13U) << "six windows";
  EXPECT_GT(std::ranges::count_if(pasted.instances,
                                  [&](const Instance& instance) {
                                    return (*pasted.terminals)[instance.terminal].kind ==
                                           CellKind::window;
                                  }),
            24);
  EXPECT_LE(gestures, 100);
  fmt::print("{} gestures, {} of them to put a wrong edge right\n", gestures, 3 * corrections);
}

}  // namespace
}  // namespace mullion::test
