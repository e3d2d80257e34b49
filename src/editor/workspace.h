#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <stdexcept>
#include <string>

#include "editor/derived_buildings.h"
#include "editor/input.h"
#include "editor/mode.h"
#include "editor/orbit_view.h"
#include "editor/overlay.h"
#include "editor/pictures.h"
#include "editor/plane_view.h"
#include "editor/selection.h"
#include "editor/session.h"
#include "editor/units.h"
#include "mullion/look.h"

namespace mullion::editor {

/// The face that the Facade step works on.
struct OpenFace {
  std::size_t building = 0;
  std::string block;
  std::string face;
  /// As measured.
  Frame frame;
  Vec2 size = Vec2::Ones();
  bool is_wall = false;
  /// The photo that it is rectified from; nothing if no solved photo sees it.
  std::optional<std::size_t> photo;
};

/// What is being looked at. None of it is saved in the document or undone.
class Workspace {
 public:
  Workspace(Session& session, const std::function<void()>& wake);

  Step step = Step::design;
  Look look = Look::photo;
  Units units = Units::metres;
  /// Reads the window's clipboard.
  std::function<std::string()> clipboard;

  const std::vector<std::unique_ptr<Mode>>& modes() const { return modes_; }
  /// Each mode keeps its settings while another is in use.
  template <std::derived_from<Mode> Kind>
  Kind& mode() const {
    for (const std::unique_ptr<Mode>& each : modes_) {
      if (auto* own = dynamic_cast<Kind*>(each.get())) {
        return *own;
      }
    }
    throw std::logic_error("makeModes() lacks a mode");
  }

  /// It always refers to things that exist.
  const Selection& selection() const;
  /// Also opens a photo of the building, if the open one is of another capture.
  void select(Selection selection);
  /// The one that the panels show: the selected one, else the one in the open photo, else the first
  /// that is not of another capture.
  std::optional<std::size_t> activeBuilding() const;
  /// The one that marking, solving and adding photos act on: the selected building's, else the open
  /// photo's.
  CaptureId activeCapture() const;
  /// Of the active capture's marks; null while that is not known.
  const survey::SurveyReport* report() const;

  const DerivedBuildings& scene() const;
  OrbitView& orbit() { return orbit_; }
  const Camera& camera() const { return orbit_.camera(); }

  /// The photo that the 3D view is drawn into: in Design and the photo look, the one whose place it
  /// has taken. Its backplate is made in the background.
  PreparedPhoto photoBehindScene() const;
  const Scenery& scenery() const { return session_.document().scenery; }

  void setPaneSize(Pane pane, const Vec2& size);
  /// Of a flat pane. A photo's units are its pixels; a face's are metres from its top left.
  PlaneView& planeView(Pane pane) const;
  /// What lies in that view's content box.
  Picture picture(Pane pane) const;
  Pictures& pictures() const { return pictures_; }

  /// The photo in `photo` or `second_photo`; the second pane is closed while it has none.
  std::optional<std::size_t> photoIn(Pane pane) const;
  /// Opens a photo, or with nothing closes the second pane. In the Facade step it also becomes
  /// the one that the face is rectified from, if it sees the face. A selected building of another
  /// capture is deselected.
  void showPhoto(Pane pane, std::optional<std::size_t> photo);
  /// The selected face, or else the active building's that the photos show best.
  std::optional<OpenFace> openFace() const;

  /// Fits the selection, or everything, in each pane.
  void frameSelection();
  /// As for a new document.
  void reset();
  /// Takes in finished pictures.
  void poll();

 private:
  /// None if there is no photo.
  CaptureId openPhotosCapture() const;

  Session& session_;
  std::vector<std::unique_ptr<Mode>> modes_ = makeModes();
  mutable Selection selection_;
  mutable std::uint64_t pruned_revision_ = 0;
  mutable DerivedBuildings scene_;
  mutable Pictures pictures_;
  OrbitView orbit_;
  mutable std::array<PlaneView, 4> plane_views_;
  std::array<std::optional<std::size_t>, 2> photos_;
  std::optional<std::size_t> face_photo_;
};

}  // namespace mullion::editor
