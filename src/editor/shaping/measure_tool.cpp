#include "capture/survey/measure.h"
#include "capture/survey/survey.h"
#include "document/captures.h"
#include "editor/shaping/shaping_mode.h"
#include "editor/tool.h"

namespace mullion::editor {
namespace {

/// An edge under the pointer shows its length; after a click on one, the distance from that.
class MeasureTool : public Tool {
 public:
  using Tool::Tool;

  void click(const Pointer& pointer) override {
    const std::optional<EdgeHit> hit = pickEdge(scene(), sceneSight(), pointer.at);
    if (!hit || edges_.size() == 2 ||
        (!edges_.empty() && edges_.front().building != hit->building)) {
      edges_.clear();
    }
    if (hit) {
      edges_.push_back(*hit);
    }
  }

  void draw(Pane /*pane*/, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    std::vector<EdgeHit> edges = edges_;
    const std::optional<EdgeHit> near =
        hover ? pickEdge(scene(), sceneSight(), *hover) : std::nullopt;
    if (near && (edges.empty() || (edges.size() == 1 && near->building == edges[0].building &&
                                   near->edge.line != edges[0].edge.line))) {
      edges.push_back(*near);
    }
    if (edges.empty()) {
      return;
    }
    for (const EdgeHit& edge : edges) {
      addLines(overlay, sceneSight().trace(segmentOf(edge)), colours::hover, 3);
    }
    const Segment3 span = spanOf(edges);
    addLines(overlay, sceneSight().trace(span), colours::hover, 1.5, true);
    if (const std::optional<Vec2> middle = sceneSight().project((span.from + span.to) / 2)) {
      overlay.labels.push_back({*middle, readingOf(edges)});
    }
  }

  std::string hint(Pane /*pane*/) const override {
    if (edges_.empty()) {
      return "Point at an edge in the 3D view to read its length. Click two edges to read the "
             "distance between "
             "them.";
    }
    return readingOf(edges_) +
           (edges_.size() == 1 ? " long. Click another edge for the distance to it." : " apart.");
  }

 private:
  Segment3 segmentOf(const EdgeHit& hit) const {
    return locate(hit.edge.line, scene().buildings()[hit.building].solids, {});
  }

  /// One edge itself, or the shortest way between the endless lines of two.
  Segment3 spanOf(const std::vector<EdgeHit>& edges) const {
    const Segment3 first = segmentOf(edges.front());
    const Segment3 second = segmentOf(edges.back());
    const auto line = Eigen::ParametrizedLine<double, 3>::Through(first.from, first.to);
    const Vec3 middle = (second.from + second.to) / 2;
    const Vec3 across = line.direction().cross((second.to - second.from).normalized());
    const Vec3 offset = line.projection(middle) - middle;
    const Vec3 way =
        across.norm() < 1e-4 ? offset : Vec3(offset.dot(across.normalized()) * across.normalized());
    return edges.size() == 1 ? first : Segment3{middle, middle + way};
  }

  std::string readingOf(const std::vector<EdgeHit>& edges) const {
    const Building& building = document().buildings[edges.front().building];
    const survey::SurveyReport* report = session().reportOf(building);
    const Segment3 span = spanOf(edges);
    const bool is_as_measured =
        workspace().step != Step::design || building.stretch == Vec3::Ones();
    if (building.marks.empty() || !is_as_measured || report == nullptr ||
        report->covariance.rows() != std::ssize(building.massing.parameters)) {
      return lengthText((span.to - span.from).norm(), workspace().units);
    }
    const ModelLine& first = edges.front().edge.line;
    const survey::Measurement length =
        edges.size() == 1 ? survey::measureLength(first, building.massing, report->covariance)
                          : survey::measureBetween(first, edges.back().edge.line, building.massing,
                                                   report->covariance);
    const bool is_known = length.deviation == 0;
    if (!captureOf(document(), building.capture).scale_basis.empty()) {
      return lengthText(length.value, workspace().units) + " (at an estimated scale)";
    }
    return lengthText(length.value, workspace().units, is_known ? std::nullopt : length.deviation) +
           (is_known           ? " (known)"
            : length.deviation ? ""
                               : " (not measured)");
  }

  std::vector<EdgeHit> edges_;
};

}  // namespace

ToolFactory measureTool() {
  return toolFactory<MeasureTool>();
}

}  // namespace mullion::editor
