-- The name under which a user may replace the code of a patch table in f.
return require("family_patches").scalar
