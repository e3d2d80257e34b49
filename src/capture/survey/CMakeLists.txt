mullion_layer(survey USES document PRIVATE Ceres::ceres)
