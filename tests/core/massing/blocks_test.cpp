#include "core/massing/model_line.h"
#include "support/buildings.h"
#include "support/refusal.h"

namespace mullion::test {
namespace {

/// By the divergence theorem, so it is right only if the faces are closed and look outward.
double volumeOf(const Solid& solid) {
  double volume = 0;
  for (const SolidFace& face : solid.faces) {
    const Frame frame = solid.frameOf(face);
    volume += area(solid.regionOf(face, frame)) * frame.normal.dot(frame.origin) / 3;
  }
  return volume;
}

Block courtyard() {
  Block prism = block("court", {0, 0, 3}, {5, 5, 5}, BlockKind::prism);
  prism.footprint = {{{0, 0}, {0, 6}, {10, 6}, {10, 0}}, {{2, 2}, {2, 4}, {4, 4}, {4, 2}}};
  return prism;
}

TEST(Blocks, EachKindIsClosedWithItsTrueVolume) {
  const auto volume = [](BlockKind kind) {
    return volumeOf(solids({block("b", {10, 6, 3}, {1, 2, 3}, kind)})[0]);
  };
  EXPECT_NEAR(volume(BlockKind::box), 180, 1e-9);
  EXPECT_NEAR(volume(BlockKind::gable), 90, 1e-9);
  EXPECT_NEAR(volume(BlockKind::pyramid), 60, 1e-9);
  EXPECT_NEAR(volume(BlockKind::hip), 36 + 36, 1e-9);
  EXPECT_NEAR(volume(BlockKind::cylinder), 12 * std::sin(radians(15)) * 5 * 3 * 3, 1e-9);
  EXPECT_NEAR(volumeOf(solids({courtyard()})[0]), (60 - 4) * 3, 1e-9);
  Block mansard = block("b", {6, 6, 4}, {1, 2, 3}, BlockKind::mansard);
  mansard.inset = 1;
  mansard.cap = 1;
  EXPECT_NEAR(volumeOf(solids({mansard})[0]), 36 + 24 + 16 + 16.0 / 3, 1e-9);
}

TEST(Blocks, OneUnknownDrivesSeveralDimensions) {
  Massing massing{{{"depth", 5}, {.name = "width", .formula = Expression::parse("2 * depth")}},
                  {block("main", {1, 1, 7})}};
  massing.blocks[0].size[0] = Expression::parse("width");
  massing.blocks[0].size[1] = Expression::parse("depth");
  EXPECT_EQ(boundsOf(placeBlocks(massing)).sizes(), Vec3(10, 5, 7));
}

TEST(Blocks, AHipWhoseEndsJustPassEachOtherKeepsItsRidge) {
  Block roof = block("roof", {8, 8, 3}, Vec3::Zero(), BlockKind::hip);
  roof.inset = 4.01;
  const Massing massing{.blocks = {roof}};
  validate(massing);
  const Segment3 ridge = locate({"roof", "front", "back"}, placeBlocks(massing), {});
  EXPECT_NEAR((ridge.to - ridge.from).norm(), 0.01, 1e-9);
}

TEST(Blocks, ChildrenFollowTheirParent) {
  Block main = block("main", {4, 2, 3}, {10, 0, 0});
  main.turn = 90;
  Block wing = block("wing", {1, 1, 1}, {5, 0, 0});
  wing.parent = "main";
  EXPECT_TRUE(solids({wing, main})[0].bounds().center().isApprox(Vec3(10, 5, 0.5)));
}

TEST(Blocks, AttachedFacesStayCoplanarAtAnySizeAndTurn) {
  Random random(3);
  for (int i = 0; i < 50; ++i) {
    Block main =
        block("main", {random.uniform(2, 20), random.uniform(2, 20), random.uniform(5, 9)});
    main.turn = random.uniform(0, 360);
    Block wing = block("wing", {random.uniform(1, 9), random.uniform(1, 9), 2}, {3, 4, 5});
    wing.attachments = {
        {"back", "main", "right"}, {"top", "main", "top", true}, {"left", "main", "front", true}};
    const std::vector<Solid> placed = solids({main, wing});
    for (const Attachment& attachment : wing.attachments) {
      const Frame own = placed[1].frameOf(placed[1].face(attachment.own_face));
      const Frame other = placed[0].frameOf(placed[0].face(attachment.face));
      EXPECT_NEAR(other.heightOf(own.origin), 0, 1e-9);
      EXPECT_NEAR(other.normal.dot(own.normal), attachment.flush ? 1 : -1, 1e-9);
    }
  }
}

TEST(Blocks, ALineIsInsetIntoItsFaceAndStandsOffIt) {
  const Segment3 line =
      locate({"main", "front", "left", 1.5, 0.25}, solids({block("main", {10, 6, 3})}), {});
  EXPECT_EQ(line.from, Vec3(-3.5, -3.25, 3));
  EXPECT_EQ(line.to, Vec3(-3.5, -3.25, 0));
  EXPECT_THAT(refusal([] { locate({"b", "front", "back"}, solids({block("b", {1, 1, 1})}), {}); }),
              mentions("share no edge"));
}

TEST(Blocks, RefusesWhatCannotBeBuilt) {
  const auto cause = [](const std::vector<Block>& blocks) {
    return refusal([&] { solids(blocks); });
  };
  EXPECT_THAT(cause({block("a", {1, 0, 1})}), mentions("block 'a'", "depth"));
  EXPECT_THAT(cause({block("a", {1, 1, 1}), block("a", {1, 1, 1})}), mentions("name of its own"));
  EXPECT_THAT(cause({block("a", {1, 1, 1}, {1e9, 0, 0})}), mentions("too far"));
  Block a = block("a", {1, 1, 1});
  Block b = block("b", {1, 1, 1}, {}, BlockKind::gable);
  b.position = {};
  a.attachments = {{"bottom", "b", "front"}};
  EXPECT_THAT(cause({a, b}), mentions("cannot lie in the plane"));
  b.parent = "a";
  EXPECT_THAT(cause({a, b}), mentions("depends on it in turn"));
  Block bow = courtyard();
  bow.footprint = {{{0, 0}, {9, 6}, {10, 0}, {0, 4}}};
  EXPECT_THAT(cause({bow}), mentions("crosses itself"));
  bow.footprint = {{{0, 0}, {4, 0}, {0, 4}}, {{7, 7}, {8, 7}, {7, 8}}};
  EXPECT_THAT(cause({bow}), mentions("hole"));
}

TEST(Blocks, NamesACycleOfParameters) {
  const Massing massing{{{.name = "a", .formula = Expression::parse("b + 1")},
                         {.name = "b", .formula = Expression::parse("2 * a")}}};
  EXPECT_THAT(refusal([&] { validate(massing); }), mentions("a -> b -> a"));
}

}  // namespace
}  // namespace mullion::test
