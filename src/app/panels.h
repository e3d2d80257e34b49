#pragma once

#include "app/panel.h"

// Each is in the file of its name. The widget that it is put into owns it.

namespace mullion::app {

PanelWidget* makeSceneTree(Context& context);
PanelWidget* makeProperties(Context& context);
PanelWidget* makeParameterTable(Context& context);
PanelWidget* makeMarkList(Context& context);
PanelWidget* makePhotoStrip(Context& context);
PanelWidget* makePhotoDetails(Context& context);
PanelWidget* makeGroupPalette(Context& context);
PanelWidget* makeGroupDetails(Context& context);
PanelWidget* makeFloorRoles(Context& context);
PanelWidget* makeRulesEditor(Context& context);
PanelWidget* makeStyleFloors(Context& context);
PanelWidget* makePartsPanel(Context& context);
// Both are in air_panels.
PanelWidget* makeAirForm(Context& context);
PanelWidget* makeRewriteList(Context& context);
PanelWidget* makeTraceForm(Context& context);
// Both are in scenery_panels.
PanelWidget* makeLandscapeForm(Context& context);
PanelWidget* makeLightForm(Context& context);
/// Styles are dragged from it on to `scene`.
PanelWidget* makeShelfPanel(Context& context, QWidget* scene);
PanelWidget* makeStartPage(Context& context);
/// It floats over `over`, which owns it.
PanelWidget* makeBanners(Context& context, QWidget* over);
PanelWidget* makeStatusLine(Context& context);
/// The toolbar, the panes and the panels of the four steps.
PanelWidget* makeWorkbench(Context& context);

}  // namespace mullion::app
