if exists("b:current_syntax")
  finish
endif

syntax keyword srmlKeyword controls init update goal property
syntax keyword srmlKeyword module nextgroup=srmlModule skipwhite
syntax match srmlModule /\h\w*/ contained
syntax keyword srmlBoolean true false
syntax keyword srmlTemporal X F G U
syntax keyword srmlOperator and or
syntax match srmlOperator /<->\|->\|\~>\|:=\|!/
syntax match srmlDelimiter /::/
syntax match srmlComment /--.*/ contains=@Spell

highlight default link srmlKeyword Keyword
highlight default link srmlModule Type
highlight default link srmlBoolean Boolean
highlight default link srmlTemporal Function
highlight default link srmlOperator Operator
highlight default link srmlDelimiter Delimiter
highlight default link srmlComment Comment

let b:current_syntax = "srml"
