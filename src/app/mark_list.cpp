#include <algorithm>
#include <numeric>

#include "app/overlay_painter.h"
#include "app/panels.h"
#include "app/table.h"
#include "capture/survey/survey.h"

namespace mullion::app {
namespace {

class MarkList : public PanelWidget {
 public:
  explicit MarkList(Context& context)
      : PanelWidget(context),
        table_(new Table(
            makeSection("Marks"), "marks", {"Edge", "Error"},
            "Drag along an edge in a photo to mark it. The worst marks are listed first.")) {
    table_->on_chosen = [this](std::size_t row) { choose(order_.at(row)); };
  }

  void refresh() override {
    if (!isStale()) {
      return;
    }
    const std::size_t count = building() != nullptr ? building()->marks.size() : 0;
    const survey::SurveyReport* report =
        count > 0 ? editor().session().reportOf(*building()) : nullptr;
    const std::vector<survey::MarkReport> reports =
        report != nullptr && report->marks.size() == count ? report->marks
                                                           : std::vector<survey::MarkReport>(count);
    order_.resize(count);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [&](std::size_t mark) {
      return std::pair(reports[mark].wrong, reports[mark].rms_px);
    });
    std::vector<TableRow> rows;
    std::optional<std::size_t> current;
    for (const std::size_t mark : order_) {
      current = workspace().selection().mark == mark ? rows.size() : current;
      rows.push_back(rowOf(building()->marks[mark], reports[mark]));
    }
    setHeading(count > 0 ? QString("Marks · %1").arg(count) : "Marks");
    table_->showRows(rows, current);
  }

 private:
  TableRow rowOf(const StoredMark& mark, const survey::MarkReport& report) const {
    const Document& document = editor().document();
    const Photo& photo = document.photos[indexOf(document, mark.photo).value()];
    const Lens& lens = document.lenses[photo.lens].lens;
    const QString edge = qt(describe(mark.line));
    return {.texts = {edge, report.rms_px ? QString("%1 px").arg(*report.rms_px, 0, 'f', 1) : "–"},
            .colour = qt(editor::residualColour(report.rms_px, report.wrong,
                                                std::max(lens.width, lens.height))),
            .tip = edge + "\nin " + qt(photo.name) +
                   (report.wrong ? "\nThe other marks disagree, so it is left out." : "")};
  }

  void choose(std::size_t index) {
    if (building() == nullptr || index >= building()->marks.size()) {
      return;
    }
    const StoredMark mark = building()->marks[index];
    const std::optional<std::size_t> photo = indexOf(editor().document(), mark.photo);
    if (workspace().photoIn(editor::Pane::second_photo) != photo) {
      workspace().showPhoto(editor::Pane::photo, photo);
    }
    select({.building = workspace().activeBuilding(), .block = mark.line.block, .mark = index});
  }

  Table* table_;
  /// The mark in each row.
  std::vector<std::size_t> order_;
};

}  // namespace

PanelWidget* makeMarkList(Context& context) {
  return new MarkList(context);
}

}  // namespace mullion::app
