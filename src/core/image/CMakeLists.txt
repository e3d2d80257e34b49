mullion_layer(image USES geometry)
