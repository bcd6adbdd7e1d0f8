require('epcf.syntax').load('eam')
