# Runs frobgen during the build, and again whenever a spec or a module that it requires changes.
FROBGEN ?= frobgen
CFLAGS ?= -O2
CPPFLAGS += -Ibuild
STEMS = bessel damped

build/app: build/main.o $(STEMS:%=build/%.o)
	$(CC) $(LDFLAGS) $^ -lm -o $@

build/main.o: ../kept/main.c $(STEMS:%=build/%.h)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

build/%.o: build/%.c
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

# A pattern rule with two targets makes both in one run, so `make -j` is safe.
build/%.c build/%.h: ../%.lua
	"$(FROBGEN)" generate $< -o build --depfile build/$*.d

-include $(STEMS:%=build/%.d)

# A module that has been deleted counts as changed, not as missing.
%.lua: ;

.PRECIOUS: build/%.c build/%.h
