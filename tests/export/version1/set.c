/* set: pictures from inkdot, with a table of them at the end. */

#if defined(__AVR__)
#include <avr/pgmspace.h>
#elif defined(ESP8266)
#include <pgmspace.h>
#endif

#ifdef __cplusplus
#define INKDOT_EXPORT extern "C"
#else
#define INKDOT_EXPORT
#endif

/* logo, written by inkdot.
   Rows padded to whole bytes, the left pixel in bit 0; 1 is black.
   u8g2.drawXBMP(x, y, logo_width, logo_height, logo_bits); */
INKDOT_EXPORT const unsigned int logo_width = 13;
INKDOT_EXPORT const unsigned int logo_height = 10;

INKDOT_EXPORT
#ifdef PROGMEM
PROGMEM
#endif
const unsigned char logo_bits[] = {
    0xbd, 0x1e, 0x66, 0x13, 0xc3, 0x01, 0xbd, 0x1e, 0x7e, 0x1f, 0x42, 0x01, 0x99, 0x0c, 0xbd, 0x1e,
    0x66, 0x13, 0xc3, 0x01
};

/* blink, written by inkdot.
   Rows padded to whole bytes, the left pixel in bit 0; 1 is black.
   u8g2.drawXBMP(x, y, blink_width, blink_height, blink_frames[i]); */
INKDOT_EXPORT const unsigned int blink_width = 13;
INKDOT_EXPORT const unsigned int blink_height = 10;

INKDOT_EXPORT
#ifdef PROGMEM
PROGMEM
#endif
const unsigned char blink_1_bits[] = {
    0xbd, 0x1e, 0x66, 0x13, 0xc3, 0x01, 0xbd, 0x1e, 0x7e, 0x1f, 0x42, 0x01, 0x99, 0x0c, 0xbd, 0x1e,
    0x66, 0x13, 0xc3, 0x01
};

INKDOT_EXPORT
#ifdef PROGMEM
PROGMEM
#endif
const unsigned char blink_2_bits[] = {
    0x42, 0x01, 0x99, 0x0c, 0x3c, 0x1e, 0x42, 0x01, 0x81, 0x00, 0xbd, 0x1e, 0x66, 0x13, 0x42, 0x01,
    0x99, 0x0c, 0x3c, 0x1e
};

INKDOT_EXPORT const unsigned int blink_frame_count = 2;
INKDOT_EXPORT const unsigned char *const blink_frames[] = {
    blink_1_bits,
    blink_2_bits
};

/* In ms. */
INKDOT_EXPORT const unsigned long blink_delays[] = {
    100, 100
};

#ifndef INKDOT_PICTURE
#define INKDOT_PICTURE
typedef struct {
    const char *name;
    const unsigned char *bits;
    unsigned int width, height;
} inkdot_picture;
#endif

INKDOT_EXPORT const unsigned int set_count = 3;
INKDOT_EXPORT const inkdot_picture set_table[] = {
    {"logo", logo_bits, 13, 10},
    {"blink_1", blink_1_bits, 13, 10},
    {"blink_2", blink_2_bits, 13, 10}
};

/* Other files declare these as follows.

#ifdef __cplusplus
extern "C" {
#endif
extern const unsigned int logo_width;
extern const unsigned int logo_height;
extern const unsigned char logo_bits[];
extern const unsigned int blink_width;
extern const unsigned int blink_height;
extern const unsigned char blink_1_bits[];
extern const unsigned char blink_2_bits[];
extern const unsigned int blink_frame_count;
extern const unsigned char *const blink_frames[];
extern const unsigned long blink_delays[];
#ifndef INKDOT_PICTURE
#define INKDOT_PICTURE
typedef struct {
    const char *name;
    const unsigned char *bits;
    unsigned int width, height;
} inkdot_picture;
#endif
extern const unsigned int set_count;
extern const inkdot_picture set_table[];
#ifdef __cplusplus
}
#endif
*/
