#include <fmt/format.h>

#include <QBoxLayout>
#include <QToolButton>

#include "app/documents.h"
#include "app/file_dialogs.h"
#include "app/form.h"
#include "app/panels.h"
#include "document/edits/block_edits.h"
#include "editor/trace/trace_commands.h"
#include "editor/trace/trace_mode.h"
#include "editor/typed_text.h"
#include "workflows/traced_shape.h"

namespace mullion::app {
namespace {

/// A field is empty while its value is found or assumed, and that is shown beside it.
class TraceForm : public PanelWidget {
 public:
  explicit TraceForm(Context& context) : PanelWidget(context) {
    makeSection("")->addWidget(form_, 1);
    addHeadingButton("remove", "Draw the outline anew", [this] {
      Tracing blank = tracing();
      if (auto* hall = std::get_if<HallStrokes>(&blank.strokes)) {
        *hall = {hall->form, hall->sides};
      } else {
        blank.strokes = CurvedStrokes();
      }
      workspace().mode<editor::TraceMode>().draft = blank;
      workspace().mode<editor::TraceMode>().is_outlining = true;
    })->setObjectName("outline_anew");
  }

  void refresh() override {
    editor::studyTracing(editor().session(), workspace());
    const std::vector<std::string> notes = tracing().assumptions;
    const QString note = qt(fmt::format("{}", fmt::join(notes, " ")));
    if (form_->restart(qt(editor().tool().action) + note)) {
      setHeading(isHall() ? "Hall" : "Curved facade");
      isHall() ? fillForHall() : fillForFacade();
      form_->addHint(note);
    }
    form_->readValues();
  }

 private:
  bool isHall() const { return editor().tool() != editor::tools::curved; }
  Tracing tracing() const {
    return editor::shownTracing(workspace(), editor().document(), isHall());
  }

  template <typename Strokes>
  Strokes strokes() const {
    return std::get<Strokes>(
        editor::shownTracing(workspace(), editor().document(), std::is_same_v<Strokes, HallStrokes>)
            .strokes);
  }

  template <typename Strokes>
  void change(const std::function<void(Strokes&)>& edit) {
    Tracing own = tracing();
    try {
      edit(std::get<Strokes>(own.strokes));
      editor::setTracing(editor().session(), workspace(), own);
    } catch (const Error& error) {
      editor().session().showBanner(
          editor::Banner{fmt::format("Nothing was changed: {}.", error.what())});
    }
    context().changed();
  }

  template <typename Shape>
  Form::Text fact(const std::function<QString(const Shape&)>& text) const {
    return [=, this] {
      const workflows::Traced* result = editor::shownResult(workspace(), editor().document());
      const Shape* shape = result != nullptr ? std::get_if<Shape>(&result->shape->form) : nullptr;
      return shape != nullptr ? text(*shape) : QString();
    };
  }

  template <typename Strokes, typename Number>
  void addNumber(const QString& name, const std::function<std::optional<Number>&(Strokes&)>& field,
                 bool is_length, const Form::Text& found, const QString& tip) {
    const auto get = [=, this] {
      auto own = strokes<Strokes>();
      const std::optional<Number> value = field(own);
      if (!value) {
        return QString();
      }
      return is_length ? textOf(*value) : QString::number(*value);
    };
    const auto set = [=, this](const std::string& text) {
      change<Strokes>([&](Strokes& own) {
        field(own).reset();
        if (!qt(text).trimmed().isEmpty()) {
          const double value =
              parseTyped(text, is_length ? editor::unitLength(workspace().units) : 1)
                  .evaluate(NamedValues());
          if (std::isnan(value) || std::abs(value) > 1e6) {
            fail("'{}' is out of range", text);
          }
          field(own) = static_cast<Number>(value);
        }
      });
    };
    form_->addText(name, get, set, found, tip);
  }

  template <typename Strokes>
  void addOverride(const QString& name, const QStringList& choices,
                   const std::function<std::optional<bool>&(Strokes&)>& field) {
    form_->addChoice(
        name, QStringList{"As found"} + choices,
        [=, this] {
          auto own = strokes<Strokes>();
          const std::optional<bool> value = field(own);
          return value ? 2 - static_cast<int>(*value) : 0;
        },
        [=, this](int index) {
          change<Strokes>([&](Strokes& own) {
            field(own) = index == 0 ? std::nullopt : std::optional(index == 1);
          });
        });
  }

  QString textOf(double length) const { return qt(editor::lengthText(length, workspace().units)); }

  void fillForHall() {
    using stripes::Hall;
    form_->addChoice(
        "form",
        {"Hip", "Gable", "Gable and hip", "Pavilion of 4 sides", "Pavilion of 6 sides",
         "Pavilion of 8 sides"},
        [this] {
          return static_cast<int>(strokes<HallStrokes>().form) +
                 (strokes<HallStrokes>().sides - 4) / 2;
        },
        [this](int index) {
          change<HallStrokes>([&](HallStrokes& own) {
            const std::size_t clicks = own.crownClicks();
            own.form = static_cast<HallForm>(std::min(index, 3));
            own.sides = 4 + 2 * std::max(index - 3, 0);
            if (own.crownClicks() != clicks) {
              own.outline.clear();
            }
          });
        });
    form_->addChoice(
        "click picks", QStringList{"Columns"} + choicesOf(band_names),
        [this] {
          return workspace().mode<editor::TraceMode>().band
                     ? 1 + static_cast<int>(workspace().mode<editor::TraceMode>().band.value())
                     : 0;
        },
        [this](int index) {
          workspace().mode<editor::TraceMode>().band =
              index == 0 ? std::nullopt : std::optional(static_cast<Band>(index - 1));
          context().changed();
        });
    addNumber<HallStrokes, double>(
        "width", &HallStrokes::width_m, true,
        fact<Hall>([this](const Hall& hall) { return textOf(2 * hall.half_width); }),
        "Between the corner columns' axes. It sets the scale.");
    addNumber<HallStrokes, double>(
        "depth", &HallStrokes::depth_m, true,
        fact<Hall>([this](const Hall& hall) { return textOf(2 * hall.half_depth); }),
        "A frontal photo hardly shows it.");
    addNumber<HallStrokes, int>(
        "tile rows", &HallStrokes::tile_rows, false,
        fact<Hall>([](const Hall& hall) { return QString::number(hall.tileRows()); }),
        "Along the top roof's front eaves.");
    addOverride<HallStrokes>("corridor", {"Yes", "No"}, &HallStrokes::has_corridor);
  }

  void fillForFacade() {
    using stripes::CurvedFacade;
    addNumber<CurvedStrokes, int>(
        "floors", [](CurvedStrokes& own) -> auto& { return own.floors.count; }, false,
        fact<CurvedFacade>(
            [](const CurvedFacade& found) { return QString::number(found.is_odd.size()); }),
        "Inside the outline.");
    addNumber<CurvedStrokes, int>(
        "bays", &CurvedStrokes::bays, false,
        fact<CurvedFacade>([](const CurvedFacade& found) { return QString::number(found.bays()); }),
        "Inside the outline.");
    addNumber<CurvedStrokes, double>(
        "direction", [](CurvedStrokes& own) -> auto& { return own.floors.direction_degrees; },
        false, {}, "Of the floors in the photo: degrees anticlockwise from level.");
    addOverride<CurvedStrokes>("pattern", {"Regular", "Interrupted"},
                               [](CurvedStrokes& own) -> auto& { return own.floors.is_regular; });
    addOverride<CurvedStrokes>("symmetric", {"Yes", "No"}, &CurvedStrokes::is_symmetric);
    form_->addText(
        "storey", [this] { return textOf(strokes<CurvedStrokes>().storey_m); },
        [this](const std::string& text) {
          change<CurvedStrokes>([&](CurvedStrokes& own) {
            own.storey_m =
                parseTyped(text, editor::unitLength(workspace().units)).evaluate(NamedValues());
          });
        },
        {}, "Its height sets the scale.");
    form_->addButton("Save Unrolled…", [this] { saveUnrolled(); });
  }

  void saveUnrolled() {
    editor::Session& session = editor().session();
    if (const auto path = askWhereToSave(this, "Save the Unrolled Facade", "facade",
                                         {"PNG (*.png)", "JPEG (*.jpg)"})) {
      const auto job = [=, &session, document = session.snapshot(), photo = tracing().photo,
                        kept = context().documents.inputs()](const Progress&) {
        workflows::saveUnrolledFacade(*document, workflows::tracedIndex(*document, photo), *path,
                                      kept);
        return [=, &session] {
          session.showBanner(editor::Banner{"Written: " + path->string(), false});
        };
      };
      session.worker().start("unroll", job, [&session](const std::string& message) {
        session.showBanner(editor::Banner{"Nothing was saved: " + message + "."});
      });
    }
  }

  Form* form_ = new Form;
};

}  // namespace

PanelWidget* makeTraceForm(Context& context) {
  return new TraceForm(context);
}

}  // namespace mullion::app
