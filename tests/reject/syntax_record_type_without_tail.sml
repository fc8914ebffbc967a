fun nameOf (p : {name : string, ...}) = #name p
