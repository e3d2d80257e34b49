mullion_layer(studio USES workflows ink PRIVATE opencv_core opencv_imgproc)
