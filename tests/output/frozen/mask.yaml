version: 1
response: {band: lowpass, family: auto}
circuit: {opamp: {part: TL072, slew_rate: 10 V/µs}, supply: ±12 V, source: 600}
parts: {resistors: {pairs: true}, capacitors: {tolerance: 2%, max: 100 nF}}
requirements:
  passband: {to: 1 kHz, ripple: 1 dB}
  stopband: {from: 4 kHz, to: 40 kHz, attenuation: 40 dB}
analysis: {runs: 20}
