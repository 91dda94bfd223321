version: 1
response: {band: lowpass, family: bessel, order: 3, cutoff: 50 kHz, gain: 6 dB}
circuit:
  differential: true
  source: 100
  stages: [{topology: mfb3, opamp: {gbw: 100 MHz, output_resistance: 20}}]
parts: {capacitors: {stock: stock.csv}, fixed: {R104: 3 kΩ}}
analysis: {runs: 0}
