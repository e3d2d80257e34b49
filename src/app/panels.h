#pragma once

#include "app/panel.h"

// Each is in the file of its name. The widget that it is put into owns it.

namespace mullion {

Panel* makeSceneTree(Context& context);
Panel* makeProperties(Context& context);
Panel* makeParameterTable(Context& context);
Panel* makeMarkList(Context& context);
Panel* makePhotoStrip(Context& context);
Panel* makePhotoDetails(Context& context);
Panel* makeGroupPalette(Context& context);
Panel* makeGroupDetails(Context& context);
Panel* makeFloorRoles(Context& context);
Panel* makeRulesEditor(Context& context);
Panel* makeStyleFloors(Context& context);
/// Styles are dragged from it on to `scene`.
Panel* makeShelfPanel(Context& context, QWidget* scene);
Panel* makeStartPage(Context& context);
/// It floats over `over`, which owns it.
Panel* makeBanners(Context& context, QWidget* over);
Panel* makeStatusLine(Context& context);
/// The toolbar, the panes and the panels of the four steps.
Panel* makeWorkbench(Context& context);

}  // namespace mullion
