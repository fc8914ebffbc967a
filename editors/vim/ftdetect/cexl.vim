" Not `setfiletype`, so that this wins over a guess from a script's first line.
autocmd BufNewFile,BufRead *.cexl setlocal filetype=cexl
autocmd BufNewFile,BufRead *.sig,*.fun,*.mlb setlocal filetype=sml
autocmd BufRead * if expand('%:e') ==# '' && getline(1) =~# '^#!.*\<cexlc\>' | setlocal filetype=cexl | endif
