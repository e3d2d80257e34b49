mullion_layer(document USES elements scenery)
