# Dictionary segmentation.
