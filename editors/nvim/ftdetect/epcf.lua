-- Patterns, because Neovim compares extensions by case, and files also come as A.PCF.
vim.filetype.add({
  pattern = {
    ['.*%.[eE][pP][cC][fF]'] = 'epcf',
    ['.*%.[eE][aA][mM]'] = 'eam',
    ['.*%.[pP][cC][fF]'] = 'pcf',
    ['.*%.[fF][dD]4'] = 'pcf',
  },
})
