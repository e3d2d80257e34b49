mullion_layer(grammar USES massing)
