#include "core/image/codecs.h"
#include "formats/drawing.h"
#include "formats/export_job.h"
#include "formats/ortho_view.h"

namespace mullion::formats {
namespace {

/// 254 to the inch, so that at 1:100 a pixel is a centimetre.
constexpr int pixels_per_paper_m = 10'000;
constexpr double most_pixels = 1e8;

/// Release 12, which every CAD program reads.
std::string dxfOf(const MeasuredDrawing& drawing) {
  constexpr std::array colours{7, 8, 5, 1, 9, 3};
  const Box2 bounds = drawing.bounds();
  std::string text = fmt::format(
      "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n6\n"
      "9\n$EXTMIN\n10\n{:.4f}\n20\n{:.4f}\n30\n0\n9\n$EXTMAX\n10\n{:.4f}\n20\n{:.4f}"
      "\n30\n0\n0\nENDSEC\n"
      "0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n"
      "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
      "0\nTABLE\n2\nLAYER\n70\n{}\n",
      bounds.min().x(), bounds.min().y(), bounds.max().x(), bounds.max().y(), colours.size());
  for (std::size_t kind = 0; kind < colours.size(); ++kind) {
    text += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", line_kinds.names[kind],
                        colours[kind]);
  }
  text += "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
  for (const auto& [kind, ends] : drawing.lines) {
    text += fmt::format("0\nLINE\n8\n{}\n10\n{:.4f}\n20\n{:.4f}\n11\n{:.4f}\n21\n{:.4f}\n",
                        line_kinds[kind], ends.from.x(), ends.from.y(), ends.to.x(), ends.to.y());
  }
  for (const MeasuredDrawing::Label& label : drawing.labels) {
    text += fmt::format(
        "0\nTEXT\n8\n{0}\n10\n{1:.4f}\n20\n{2:.4f}\n40\n{3:.4f}\n1\n{4}\n50\n{5:.2f}\n72\n1\n"
        "11\n{1:.4f}\n21\n{2:.4f}\n",
        line_kinds[LineKind::dimensions], label.at.x(), label.at.y(), label.height, label.text,
        label.turn_degrees);
  }
  return text + "0\nENDSEC\n0\nEOF\n";
}

/// In millimetres of paper.
std::string svgOf(const MeasuredDrawing& drawing, double scale) {
  constexpr std::array widths{0.35, 0.25, 0.18, 0.25, 0.13, 0.1};
  // libxml2 refuses a very long attribute.
  constexpr std::size_t lines_per_path = 1500;
  constexpr double margin = 10;
  constexpr double em_per_capital = 1.4;
  const double per_m = 1000 / scale;
  const Box2 bounds = drawing.bounds();
  const Vec2 size = per_m * bounds.sizes().array() + 2 * margin;
  const auto on_paper = [&](const Vec2& point) {
    return fmt::format("{:.3f} {:.3f}", margin + per_m * (point.x() - bounds.min().x()),
                       margin + per_m * (bounds.max().y() - point.y()));
  };
  std::string text = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.3f}mm" height="{1:.3f}mm" viewBox="0 0 {0:.3f} {1:.3f}">)"
      "\n<rect width=\"{0:.3f}\" height=\"{1:.3f}\" fill=\"white\"/>\n",
      size.x(), size.y());
  for (std::size_t kind = 0; kind < widths.size(); ++kind) {
    text += fmt::format(
        R"(<g id="{}" fill="none" stroke="black" stroke-linecap="round" stroke-width="{}"><path d=")",
        line_kinds.names[kind], widths[kind]);
    std::size_t count = 0;
    for (const MeasuredDrawing::Line& line : drawing.lines) {
      if (line.kind == static_cast<LineKind>(kind)) {
        text += ++count % lines_per_path == 0 ? "\"/>\n<path d=\"" : "";
        text += fmt::format("M{}L{}\n", on_paper(line.ends.from), on_paper(line.ends.to));
      }
    }
    text += "\"/></g>\n";
  }
  for (const MeasuredDrawing::Label& label : drawing.labels) {
    text += fmt::format(
        R"svg(<text transform="translate({}) rotate({:.2f})" font-size="{:.2f}" )svg"
        "font-family=\"sans-serif\" text-anchor=\"middle\">{}</text>\n",
        on_paper(label.at), -label.turn_degrees, em_per_capital * per_m * label.height, label.text);
  }
  return text + "</svg>\n";
}

void writeElevation(ExportJob& job, const std::vector<SiteBuilding>& buildings) {
  const Projection side = job.options.view.value_or(Projection::front);
  if (side == Projection::plan) {
    fail("a plan is lines alone; write it as DXF or SVG");
  }
  const double pixels_per_m = pixels_per_paper_m / job.options.scale;
  const OrthoView view(buildings, frameOf(buildings, side), pixels_per_m, most_pixels, true,
                       job.progress);
  if (view.pixelsPerM() < pixels_per_m) {
    fail("at 1:{:g} it would have over {:g} megapixels; choose 1:{:g} or smaller",
         job.options.scale, most_pixels / 1e6, std::ceil(pixels_per_paper_m / view.pixelsPerM()));
  }
  const std::string note = fmt::format("Seen from the {}, at 1:{:g}: {:g} pixels to a metre.",
                                       projection_names[side], job.options.scale, pixels_per_m);
  job.files.add(job.path, encodePng(view.picture(), pixels_per_paper_m, note, job.progress));
  job.report.pixels_per_m = pixels_per_m;
  job.report.notes.push_back(note);
}

}  // namespace

void writeDrawing(ExportJob& job, Format format) {
  const double scale = job.options.scale;
  if (std::isnan(scale) || scale < 1 || scale > 1e5) {
    fail("{}: the scale must be from 1:1 to 1:100000", job.path.string());
  }
  const std::vector<SiteBuilding> buildings = job.allBuildings("a drawing");
  if (format == Format::png) {
    within(job.path.string(), [&] { writeElevation(job, buildings); });
    return;
  }
  const MeasuredDrawing sheet = within(job.path.string(), [&] {
    return drawSheet(buildings, job.options.view, scale, job.progress);
  });
  job.files.add(job.path, format == Format::dxf ? dxfOf(sheet) : svgOf(sheet, scale));
}

}  // namespace mullion::formats
