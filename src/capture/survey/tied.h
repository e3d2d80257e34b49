#pragma once

#include "capture/survey/survey.h"

namespace mullion::survey {

/// Solves a survey whose cameras are joined by ties (matched feature points). One similarity
/// transform takes all cameras to the model and its scale; cameras with drawn marks are also
/// adjusted singly, against both marks and ties. A photo whose marks contradict its ties follows
/// the marks, and loses the ties.
SurveyResult solveTied(const Survey& survey, const Progress& progress);

}  // namespace mullion::survey
