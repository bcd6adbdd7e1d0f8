require('epcf.buffer').set_options('#')
