-- The whole configuration of the Neovim that editors/try opens.
vim.opt.runtimepath:prepend(vim.env.EPCF_TRY_PLUGIN)
require('epcf').setup({ server = { path = vim.env.EPCF_TRY_SERVER } })

vim.diagnostic.config({ virtual_text = true })
vim.api.nvim_set_hl(0, 'LspInlayHint', { link = 'Comment' })
vim.o.number = true
vim.o.winborder = 'rounded'
vim.o.completeopt = 'menuone,noinsert,popup'
vim.o.winbar = ' K hover   gra actions   :.Epcf run   :.Epcf translate   :help epcf   :qa! quit'
