// How Documents keeps unsaved work safe from a crash.

#include "app/documents.h"
#include "app/qt_values.h"
#include "editor/editor.h"

namespace mullion::app {

void Documents::autosave() {
  if (editor_.session().isModified()) {
    autosave_.keep(editor_.session().snapshot(), path_);
  } else {
    autosave_.discard();
  }
}

void Documents::endAutosave() {
  autosave_timer_.stop();
  autosave_.discard();
}

void Documents::recoverOrphan() {
  start("open", "Recovering",
        [this, folder = orphan_.value()](const Progress&) -> editor::Worker::Delivery {
          const auto document = std::make_shared<Document>(openDocument(folder.projectFile()));
          const std::shared_ptr<KnownFile> known = folder.knownOrigin();
          const auto recover = [=, this] {
            const Path origin = folder.origin();
            show(*document, stepFor(*document), origin,
                 origin.empty() ? "Recovered" : qtPath(origin.stem()));
            known_ = known;
            editor_.session().markSaved(nullptr);
            autosave_.takeOver(folder);
            orphan_ = editor::RecoveryFolder::adoptOrphan(autosave_.root());
          };
          return [=, this] { later([=, this] { confirmDiscard(recover); }); };
        });
}

void Documents::discardOrphan() {
  orphan_.value().remove();
  orphan_ = editor::RecoveryFolder::adoptOrphan(autosave_.root());
  wake_();
}

}  // namespace mullion::app
