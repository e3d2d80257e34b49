#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QStyle>
#include <QTimer>
#include <QToolButton>

#include "app/documents.h"
#include "app/panels.h"
#include "app/theme.h"

namespace mullion::app {
namespace {

constexpr int news_ms = 6000;
constexpr int reading_ms_per_letter = 80;

/// A message, with buttons to its right.
class Notice : public QFrame {
 public:
  Notice(const QString& name, QBoxLayout* stack) : row_(new QHBoxLayout(this)) {
    setObjectName(name);
    text_->setWordWrap(true);
    row_->setContentsMargins(14, 6, 6, 6);
    row_->addWidget(text_, 1);
    stack->addWidget(this);
    hide();
  }

  void addButton(const QString& text, const std::function<void()>& run) {
    auto* button = new QPushButton(text);
    connect(button, &QPushButton::clicked, this, run);
    row_->addWidget(button);
  }

  void addCloser(const std::function<void()>& run) {
    auto* button = new QToolButton;
    button->setIcon(iconNamed("close"));
    button->setToolTip("Dismiss");
    connect(button, &QToolButton::clicked, this, run);
    row_->addWidget(button);
  }

  /// An empty text hides it. True if that is news.
  bool say(const QString& text, bool is_error) {
    if (text == text_->text()) {
      return false;
    }
    text_->setText(text);
    setProperty("role", is_error ? "alarm" : "news");
    style()->unpolish(this);
    style()->polish(this);
    row_->invalidate();
    updateGeometry();
    setVisible(!text.isEmpty());
    return true;
  }

 private:
  QHBoxLayout* row_;
  QLabel* text_ = makeLabel({}, "value");
};

/// They float, so that the views do not jump under the pointer when one appears.
class Banners : public PanelWidget {
 public:
  Banners(Context& context, QWidget* over) : PanelWidget(context) {
    setParent(over);
    stack_->setContentsMargins({});
    stack_->setSizeConstraint(QLayout::SetNoConstraint);
    const auto dismiss = [this] {
      editor().session().showBanner(std::nullopt);
      this->context().changed();
    };
    message_->addCloser(dismiss);
    news_timer_.setSingleShot(true);
    connect(&news_timer_, &QTimer::timeout, this, [this, dismiss] {
      // News stays while what it tells of is still being made.
      if (editor().isBusy()) {
        news_timer_.start();
      } else {
        dismiss();
      }
    });
    missing_->addButton("Relink…", [&context] { context.documents.relinkPhotos(); });
    missing_->addCloser([this] {
      missing_text_.clear();
      this->context().changed();
    });
    recovery_->addButton("Recover", [&context] { context.documents.recoverOrphan(); });
    recovery_->addButton("Discard", [&context] { context.documents.discardOrphan(); });
  }

  void refresh() override {
    const editor::Banner banner = editor().session().banner().value_or(editor::Banner());
    const QString text = qt(banner.text);
    // A message that starts with a file's name keeps its case.
    const bool starts_with_word =
        std::ranges::all_of(text.section(' ', 0, 0), [](QChar c) { return c.isLetter(); });
    if (message_->say(starts_with_word ? text.left(1).toUpper() + text.mid(1) : text,
                      banner.is_error)) {
      news_timer_.stop();
      if (!banner.is_error) {
        news_timer_.start(std::max(news_ms, reading_ms_per_letter * static_cast<int>(text.size())));
      }
    }
    lookForMissingPhotos();
    missing_->say(context().documents.shows_start_page ? "" : missing_text_, true);
    recovery_->say(recoveryText(), false);

    const int width = std::clamp(parentWidget()->width() - 700, 380, 620);
    const int height = std::max(stack_->totalHeightForWidth(width), 0);
    setGeometry((parentWidget()->width() - width) / 2, 104, width, height);
    raise();
  }

 private:
  void lookForMissingPhotos() {
    const std::vector<Photo>& photos = editor().document().photos;
    if (std::ranges::equal(paths_, photos, {}, {}, &Photo::path)) {
      return;
    }
    paths_.clear();
    QStringList names;
    for (const Photo& photo : photos) {
      paths_.push_back(photo.path);
      if (std::error_code ignored; !std::filesystem::exists(photo.path, ignored)) {
        names.append(qt(photo.name));
      }
    }
    missing_text_ =
        names.empty() ? ""
        : names.size() == 1
            ? "The photo " + names.front() + " has moved. Choose the folder that holds it now."
            : QString("%1 photos have moved, among them %2. Choose the folder that holds them now.")
                  .arg(names.size())
                  .arg(names.front());
  }

  QString recoveryText() const {
    const std::optional<editor::RecoveryFolder>& orphan = context().documents.orphan();
    if (!orphan) {
      return {};
    }
    const QString name = qtPath(orphan->origin().stem());
    return "Mullion stopped with unsaved work on " + (name.isEmpty() ? "a new project" : name) +
           ".";
  }

  QVBoxLayout* stack_ = new QVBoxLayout(this);
  Notice* recovery_ = new Notice("recovery_banner", stack_);
  Notice* missing_ = new Notice("missing_banner", stack_);
  Notice* message_ = new Notice("banner", stack_);
  QTimer news_timer_;
  std::vector<std::filesystem::path> paths_;
  QString missing_text_;
};

}  // namespace

PanelWidget* makeBanners(Context& context, QWidget* over) {
  return new Banners(context, over);
}

}  // namespace mullion::app
