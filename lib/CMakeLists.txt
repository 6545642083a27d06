hornbeam_library(HornIR Horn/IR)
hornbeam_library(HornFormat Horn/Format HornIR)
hornbeam_library(HornCheck Horn/Check HornIR)
hornbeam_library(HornLogic Horn/Logic HornIR)
hornbeam_library(HornRewrite Horn/Rewrite HornLogic)
hornbeam_library(HornEngines Horn/Engines HornLogic)
hornbeam_library(HornPortfolio Horn/Portfolio
  HornEngines HornRewrite HornCheck HornFormat)
