# yaml-language-server: $schema=filterwright.schema.json
# Only `response` is required. `filterwright list` shows the families, topologies and op-amps.
version: 1
title: Anti-aliasing filter

response:
  band: lowpass          # lowpass, highpass, bandpass, bandstop or allpass
  family: butterworth    # or bessel, chebyshev, elliptic, ...
  order: 4               # remove `order` and `cutoff` to have them found from the requirements
  cutoff: 10 kHz
  gain: 1                # or 6 dB

circuit:
  topology: auto         # or sallen-key, mfb, tow-thomas, ladder, ...
  opamp: TL072           # or ideal, or your own: {gbw: 10 MHz}
  supply: ±12 V

parts:
  resistors: {series: E96, tolerance: 1%}
  capacitors: {series: E12, tolerance: 5%}
  # fixed: {C101: 10 nF} # pins a part; the others are solved around it

requirements:            # judged on the circuit as built; a miss makes the exit code 1
  passband: {to: 5 kHz, ripple: 0.5 dB}
  stopband: {from: 40 kHz, to: 200 kHz, attenuation: 40 dB}
  yield: 95%             # of boards that meet all of the above
