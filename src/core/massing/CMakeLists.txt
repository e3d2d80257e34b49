mullion_layer(massing USES image)
