# yaml-language-server: $schema=../schemas/spec.schema.json
# Four unity-gain stages. The parts allow for the op-amp's speed.
version: 1
title: Eighth-order anti-alias filter
response: {band: lowpass, family: butterworth, order: 8, cutoff: 20 kHz}
circuit: {topology: sallen-key, opamp: OPA2134, supply: ±12 V}
parts:
  capacitors: {tolerance: 2%}
requirements:
  passband: {to: 14 kHz, ripple: 0.5 dB}
  stopband: {from: 60 kHz, to: 1 MHz, attenuation: 72 dB}
  noise: {limit: 10 µV, from: 20 Hz, to: 20 kHz}
  input_level: 2 Vrms
  yield: 95%
analysis:
  temperature: [-40, 85]
