if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=(*\ %s\ *)
setlocal comments=s3:(*,m:\ ,ex:*)
" A name may hold a prime.
setlocal iskeyword+='

let b:undo_ftplugin = 'setlocal commentstring< comments< iskeyword<'
