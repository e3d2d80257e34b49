mullion_layer(ink USES gl PRIVATE opencv_core opencv_imgproc)
