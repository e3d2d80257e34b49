#include "workflows/traced.h"

#include "core/base/files.h"
#include "core/image/codecs.h"
#include "document/edits/building_parts.h"
#include "document/edits/new_buildings.h"
#include "document/edits/photo_edits.h"
#include "document/edits/style_edits.h"
#include "document/file/project_file.h"
#include "support/folders.h"
#include "support/refusal.h"
#include "support/tracings.h"
#include "workflows/design.h"
#include "workflows/samples.h"
#include "workflows/traced_shape.h"

namespace mullion::test {
namespace {

class Tracings : public ::testing::Test {
 protected:
  template <typename Strokes>
  workflows::Traced trace(const Image& picture, const Strokes& strokes) {
    writeFile(folder / "a.png", encodePng(picture));
    Document document;
    addPhotos(document, readPhotoFiles({folder / "a.png"}).photos);
    return workflows::withTracing(document, {document.photos.at(0).id, strokes});
  }

  static Image photoOf(const synthetic::TimberHall& hall) {
    return synthetic::Tracer(sceneOf(hall)).snapshot({"", hall.camera});
  }

  static std::ptrdiff_t countOf(const Building& building, const std::string& terminal) {
    const Elements model = elementsOf(building);
    return std::ranges::count_if(model.instances, [&](const Instance& instance) {
      return (*model.terminals)[instance.terminal].name.starts_with(terminal);
    });
  }

  ScratchFolder folder;
};

TEST_F(Tracings, AHallHasItsProportionsLensColumnsAndCorridor) {
  for (int seed = 1; seed <= 3; ++seed) {
    const synthetic::TimberHall truth = synthetic::timberHall(seed);
    HallStrokes strokes = strokesOn(truth);
    strokes.width_m = 2 * truth.columns.back();
    const auto hall = std::get<stripes::Hall>(trace(photoOf(truth), strokes).shape->form);
    EXPECT_NEAR(hall.half_depth / truth.half_depth, 1, 0.02) << seed;
    EXPECT_NEAR(hall.camera.lens.focal_px / truth.camera.lens.focal_px, 1, 0.03) << seed;
    EXPECT_THAT(hall.columns, ::testing::Pointwise(::testing::DoubleNear(0.15), truth.columns))
        << seed;
    EXPECT_NEAR(std::ranges::max(hall.recesses), truth.corridor, 0.4) << seed;
    EXPECT_NEAR(hall.tile_pitch / truth.tile_pitch, 1, 0.04) << seed;
    EXPECT_LT(hall.depth_assumed, 0.1) << seed;
  }
}

TEST_F(Tracings, AFrontalHallSaysWhatIsAssumedAndTakesATypedDepth) {
  synthetic::TimberHall truth = synthetic::timberHall(2, 700);
  truth.camera = {Lens::ideal(700, 440, 4000), Pose::lookingAt({0, -330, 0.6}, {0, 0, 6})};
  HallStrokes strokes = strokesOn(truth);
  strokes.far_corner.reset();
  strokes.columns = {truth.camera.project({truth.columns[1], -truth.half_depth, 2}).value()};
  const Image photo = photoOf(truth);
  EXPECT_THAT(trace(photo, strokes).document.buildings[0].tracing()->assumptions,
              ::testing::Contains(mentions("of the depth is assumed")));
  strokes.width_m = 2 * truth.columns.back();
  strokes.depth_m = 2 * truth.half_depth;
  const auto hall = std::get<stripes::Hall>(trace(photo, strokes).shape->form);
  EXPECT_NEAR(hall.half_depth, truth.half_depth, 0.02);
  EXPECT_LT(hall.depth_assumed, 0.01);
  std::swap(strokes.outline[2], strokes.outline[3]);
  EXPECT_THAT(refusal([&] { trace(photo, strokes); }), mentions("crosses itself"));
  strokes.outline.pop_back();
  EXPECT_THAT(refusal([&] { trace(photo, strokes); }), mentions("next click", "right"));
}

TEST_F(Tracings, AWiderHallGainsBaysAndTileRowsAndItsStrokesAreKept) {
  const synthetic::TimberHall truth = synthetic::timberHall(1, 900);
  const Document document = trace(photoOf(truth), strokesOn(truth)).document;
  const Building& own = document.buildings[0];
  const Building wide = workflows::resizeBuilding(document, 0, {1.5, 1, 1}).buildings[0];
  EXPECT_GE(countOf(wide, "column"), countOf(own, "column") + 4);
  EXPECT_GT(countOf(wide, "eave"), 1.25 * static_cast<double>(countOf(own, "eave")));
  EXPECT_EQ(countOf(wide, "finial"), 2);

  saveDocument(document, folder / "a.mullion");
  Document opened = openDocument(folder / "a.mullion");
  opened.photos[0].pose.reset();
  opened.buildings[0].massing = {};
  opened = workflows::retraced(opened, CaptureId());
  EXPECT_LT((opened.photos[0].pose->centre - document.photos[0].pose->centre).norm(), 0.05);
  EXPECT_EQ(countOf(opened.buildings[0], "column"), countOf(own, "column"));
}

TEST_F(Tracings, AHallsBayAndRoofGoOnDrawnBlocks) {
  const synthetic::TimberHall truth = synthetic::timberHall(1, 900);
  const Style hall = trace(photoOf(truth), strokesOn(truth)).document.buildings[0].style.value();
  Building shed = boxBuilding({20, 10, 8}, hall.roof());
  shed.style = pasted(Style::bare(), decodeClipping(encodeClipping(copyRoof(hall))), {});
  EXPECT_GT(countOf(shed, "tile"), 300);
  EXPECT_EQ(countOf(shed, "column"), 0);
  const Clipping bay = copyBay(hall, {.rules = {"Walls", "Storey", "Front", "Bay2", "Column"}});
  shed.style = pasted(*shed.style, bay, {.face = "main/front"});
  EXPECT_EQ(countOf(shed, "column"), std::lround(20 / bay.height_m));

  Building other = boxBuilding({30, 12, 9}, hall.roof());
  other.style = hall;
  const std::ptrdiff_t before = countOf(other, "lintel2");
  other.style = pasted(hall, bay, {.rules = {"Front", "Bay1"}});
  EXPECT_GT(countOf(other, "lintel2"), before);
}

TEST_F(Tracings, ACurvedFacadeHasItsPlanAndGrowsAndBends) {
  for (const int seed : {2, 7}) {
    const synthetic::StripedSurface truth = synthetic::curvedFacade(seed, 16, seed == 7, 900);
    const workflows::Traced traced =
        trace(pictureOf(truth), CurvedStrokes{shaken(truth.outline(3), seed)});
    const auto& facade = std::get<stripes::CurvedFacade>(traced.shape->form);
    EXPECT_LT(planErrorOf(facade, truth), 0.02) << seed;
    EXPECT_EQ(facade.is_symmetric, seed == 7);
    EXPECT_EQ(facade.bays(), truth.bays) << seed;
    Building own = traced.document.buildings[0];
    EXPECT_EQ(elementsOf(own).floors(), 16) << seed;
    EXPECT_GE(elementsOf(workflows::resizeBuilding(traced.document, 0, {1, 1, 1.5}).buildings[0])
                  .floors(),
              23)
        << seed;
    itemNamed(own.massing.parameters, "bend", "parameter").value = 0;
    const Vec3 flat = boundsOf(solidsOf(own)).sizes();
    EXPECT_NEAR(flat.x() / facade.size().x(), 1, 0.02) << seed;
    EXPECT_NEAR(flat.y(), parameterValues(own.massing.parameters).at("depth"), 1e-3) << seed;
    workflows::saveUnrolledFacade(traced.document, {}, folder / "flat.png", {});
    const ImageInfo unrolled = inspectImage(readFile(folder / "flat.png"));
    EXPECT_NEAR(1.0 * unrolled.width / unrolled.height, facade.size().x() / facade.size().y(),
                0.01);
  }
}

TEST_F(Tracings, AFlatFacadeIsFlat) {
  synthetic::StripedSurface truth = synthetic::curvedFacade(2, 12, true, 800);
  std::ranges::for_each(truth.section, [](Vec2& point) { point.y() = 0; });
  const auto facade = std::get<stripes::CurvedFacade>(
      trace(pictureOf(truth), CurvedStrokes{truth.outline(1)}).shape->form);
  EXPECT_LT(planErrorOf(facade, truth), 0.003);
  EXPECT_EQ(facade.is_odd.size(), 12U);
}

struct Counted {
  std::string sample;
  /// A hall's bays, or a facade's floors.
  std::size_t count = 0;
};

class RealTracings : public ::testing::TestWithParam<Counted> {};

TEST_P(RealTracings, HaveThePhotosBaysOrFloors) {
  Document document;
  if (!refusal([&] {
         document =
             workflows::openSample(GetParam().sample, false, workflows::SampleFolders::usual());
       }).empty()) {
    GTEST_SKIP() << "its photo is not here";
  }
  const workflows::Traced traced =
      workflows::withTracing(document, *document.buildings.at(0).tracing());
  const auto* hall = std::get_if<stripes::Hall>(&traced.shape->form);
  EXPECT_EQ(hall != nullptr ? hall->columns.size() - 1
                            : std::get<stripes::CurvedFacade>(traced.shape->form).is_odd.size(),
            GetParam().count);
  EXPECT_LT(traced.document.photos[0].rms_px.value(), 0.006 * document.lenses[0].lens.width);
  EXPECT_FALSE(elementsOf(traced.document.buildings[0]).instances.empty());
}

INSTANTIATE_TEST_SUITE_P(Samples, RealTracings,
                         ::testing::Values(Counted{"harmony-gate", 9}, Counted{"meridian-gate", 9},
                                           Counted{"square-hall", 5}, Counted{"octagonal-tower", 3},
                                           Counted{"rounded-tower", 26}, Counted{"banded-drum", 3}),
                         [](const auto& test) {
                           return test.param.sample.substr(0, test.param.sample.find('-'));
                         });

}  // namespace
}  // namespace mullion::test
