#pragma once

#include <QString>
#include <vector>

#include "workflows/district/town_plan.h"

class QWidget;

// Each is false if it is cancelled.

namespace mullion::app {

bool askAboutDrawing(QWidget* window, bool is_picture, ExportOptions& options);

struct OfferedStyle {
  QString name;
  district::TownStyle style;
  bool is_chosen = false;
};

bool askAboutDistrict(QWidget* window, std::vector<OfferedStyle>& styles, DistrictOptions& options);

}  // namespace mullion::app
