# yaml-language-server: $schema=../schemas/spec.schema.json
# Inductors with a finite Q, and capacitors in pairs where that pays. The build also writes a Touchstone file.
version: 1
title: Elliptic band-pass ladder, 7 to 14 MHz
response: {band: bandpass, family: elliptic, order: 6, ripple: 0.5 dB, attenuation: 35 dB, edges: [7 MHz, 14 MHz]}
circuit: {topology: ladder, source: 50 Ω, load: 50 Ω, first: shunt}
parts:
  capacitors: {tolerance: 2%, pairs: true}
  inductors: {series: E24, tolerance: 2%, q: 120}
requirements:
  passband: {from: 7.5 MHz, to: 13 MHz, ripple: 1 dB}
  stopband: [{to: 4.5 MHz, attenuation: 30 dB}, {from: 22 MHz, attenuation: 30 dB}]
