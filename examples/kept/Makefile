# Builds from generated files that are kept in the repository. Only `make update` and `make check`
# need frobgen.
FROBGEN ?= frobgen
CFLAGS ?= -O2
KEPT = ../../generated

app: main.c $(KEPT)/bessel.c $(KEPT)/bessel.h
	$(CC) $(CFLAGS) -I$(KEPT) $(LDFLAGS) $(filter %.c,$^) -lm -o $@

.PHONY: update check
update:
	"$(FROBGEN)" generate ../bessel.lua -o $(KEPT)
check:
	"$(FROBGEN)" generate ../bessel.lua -o $(KEPT) --check
