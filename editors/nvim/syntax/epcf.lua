require('epcf.syntax').load('epcf')
