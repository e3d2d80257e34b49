mullion_layer(district USES workflows)
