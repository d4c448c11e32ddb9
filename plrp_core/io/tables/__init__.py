"""Files of any format as tables of text. What the columns mean is for `importer`."""
