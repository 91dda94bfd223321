version: 1
response: {band: bandpass, family: elliptic, order: 6, edges: [7 MHz, 14 MHz], ripple: 0.5 dB, attenuation: 35 dB}
circuit: {topology: ladder, differential: true, source: 100, load: 100, first: shunt}
parts: {inductors: {series: E24, q: 80}, capacitors: {pairs: true}}
analysis: {runs: 0}
