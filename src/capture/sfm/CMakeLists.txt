mullion_layer(sfm USES calibrate PRIVATE Ceres::ceres nanoflann::nanoflann opencv_core opencv_imgproc opencv_calib3d)
