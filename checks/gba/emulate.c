// Runs a ROM in mGBA until it logs "done", with its save chip in a file.
//
// Each line that the ROM logs is printed after the cycles so far and the most bytes of stack so far.

#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include <mgba/flags.h>

#include <mgba-util/vfs.h>
#include <mgba/core/core.h>
#include <mgba/core/log.h>
#include <mgba/gba/core.h>
#include <mgba/internal/arm/arm.h>
#include <mgba/internal/gba/gba.h>

// Two minutes of the console's time.
#define MOST_CYCLES (120ull << 24)
#define TOP_OF_STACK 0x03007f00

static unsigned long long cycles;
static unsigned most_stack;
static bool is_done;

static void print_line(struct mLogger *logger, int category, enum mLogLevel level, const char *format, va_list values) {
  if (strcmp(mLogCategoryId(category), "gba.debug") != 0) {
    return;
  }
  char line[256];
  vsnprintf(line, sizeof line, format, values);
  printf("%llu %u %s\n", cycles, most_stack, line);
  is_done = strncmp(line, "done", 4) == 0;
}

// Chooses the chip by the ROM's marker, as most emulators and flash carts do.
static bool choose_chip(struct GBA *gba) {
  static const struct {
    const char *text;
    enum SavedataType type;
  } markers[] = {
      {"SRAM_V", SAVEDATA_SRAM},
      {"EEPROM_V", SAVEDATA_EEPROM512},
      {"FLASH512_V", SAVEDATA_FLASH512},
      {"FLASH1M_V", SAVEDATA_FLASH1M},
  };
  const char *rom = (const char *)gba->memory.rom;
  int found = 0;
  for (size_t index = 0; index < sizeof markers / sizeof *markers; index++) {
    size_t len = strlen(markers[index].text);
    for (size_t offset = 0; offset + len <= gba->memory.romSize; offset += 4) {
      if (memcmp(rom + offset, markers[index].text, len) == 0) {
        GBASavedataForceType(&gba->memory.savedata, markers[index].type);
        found++;
      }
    }
  }
  return found == 1;
}

int main(int count, char **arguments) {
  if (count < 2) {
    fputs("usage: emulate ROM [SAVE]\n", stderr);
    return 2;
  }
  static struct mLogger logger = {.log = print_line};
  mLogSetDefaultLogger(&logger);
  struct mCore *core = GBACoreCreate();
  core->init(core);
  mCoreInitConfig(core, NULL);
  bool has_save = count > 2;
  if (!mCoreLoadFile(core, arguments[1]) ||
      (has_save && !core->loadSave(core, VFileOpen(arguments[2], O_CREAT | O_RDWR)))) {
    fputs("error: the ROM or the save cannot be opened\n", stderr);
    return 2;
  }
  core->reset(core);
  if (has_save && !choose_chip(core->board)) {
    fputs("error: the ROM does not have exactly one marker of a save chip\n", stderr);
    return 1;
  }

  struct ARMCore *cpu = core->cpu;
  while (!is_done && cycles < MOST_CYCLES) {
    uint32_t before = mTimingCurrentTime(core->timing);
    core->step(core);
    cycles += (uint32_t)mTimingCurrentTime(core->timing) - before;
    int stack = TOP_OF_STACK - cpu->gprs[ARM_SP];
    if (cpu->privilegeMode == MODE_SYSTEM && stack > (int)most_stack) {
      most_stack = stack;
    }
  }
  core->deinit(core);
  if (!is_done) {
    fputs("error: the ROM did not finish\n", stderr);
  }
  return !is_done;
}
