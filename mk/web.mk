# The assembler builds the page's files into the program, which the compiler's -MMD does not see.

$(BUILD)/src/net/http/assets.o: $(wildcard web/*)
