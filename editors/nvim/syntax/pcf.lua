require('epcf.syntax').load('pcf')
