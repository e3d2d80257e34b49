mullion_layer(survey USES massing PRIVATE Ceres::ceres)
