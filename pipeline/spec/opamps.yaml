# Typical figures, model-read from the makers' datasheets. A figure that was not seen is left out, and the report calls
# the default that takes its place assumed. Check the datasheet before relying on any of them.
opamps:
  TL072:
    source: STMicroelectronics TL072 datasheet (typical figures, model-read; the lowest supply is assumed)
    gbw: 4 MHz
    open_loop_gain: 106 dB
    voltage_noise: 15 nV/√Hz
    slew_rate: 16 V/µs
    offset_voltage: 3 mV
    bias_current: 20 pA
    output_current: 40 mA  # into a short circuit
    headroom: 1.5 V  # into 10 kΩ
    supply_range: 6 to 36 V  # 36 V is its absolute maximum
    channels: 2
  NE5532:
    source: Texas Instruments NE5532 datasheet (typical figures, model-read)
    gbw: 10 MHz
    open_loop_gain: 100 dB
    voltage_noise: 5 nV/√Hz
    current_noise: 0.7 pA/√Hz
    slew_rate: 9 V/µs
    supply_range: ±5 to ±15 V
    channels: 2
  LM358:
    source: Texas Instruments LM358 datasheet (typical figures, model-read)
    gbw: 0.7 MHz
    open_loop_gain: 100 dB
    voltage_noise: 40 nV/√Hz
    slew_rate: 0.3 V/µs
    supply_range: 3 to 30 V
    channels: 2
  LM358B:
    source: Texas Instruments LM358B datasheet (typical figures, model-read)
    gbw: 1.2 MHz
    open_loop_gain: 103 dB
    output_resistance: 300 Ω
    voltage_noise: 40 nV/√Hz
    slew_rate: 0.5 V/µs
    supply_range: 3 to 36 V
    channels: 2
  OPA2134:
    source: Texas Instruments OPA2134 datasheet (typical figures, model-read)
    gbw: 8 MHz
    open_loop_gain: 120 dB
    output_resistance: 10 Ω
    voltage_noise: 8 nV/√Hz
    current_noise: 3 fA/√Hz
    slew_rate: 20 V/µs
    supply_range: ±2.5 to ±18 V
    channels: 2
  OPA1612:
    source: Texas Instruments OPA1612 datasheet (typical figures, model-read)
    gbw: 40 MHz
    open_loop_gain: 130 dB
    voltage_noise: 1.1 nV/√Hz
    current_noise: 1.7 pA/√Hz
    slew_rate: 27 V/µs
    supply_range: ±2.25 to ±18 V
    channels: 2
  LM4562:
    source: Texas Instruments LM4562 datasheet (typical figures, model-read)
    gbw: 55 MHz
    open_loop_gain: 140 dB
    output_resistance: 13 Ω
    voltage_noise: 2.7 nV/√Hz
    current_noise: 1.6 pA/√Hz
    slew_rate: 20 V/µs
    supply_range: ±2.5 to ±17 V
    channels: 2
  OPA350:
    source: Texas Instruments OPA350 datasheet (typical figures, model-read)
    gbw: 38 MHz
    open_loop_gain: 122 dB
    voltage_noise: 7 nV/√Hz  # at 10 kHz
    current_noise: 4 fA/√Hz
    slew_rate: 22 V/µs
    supply_range: 2.7 to 5.5 V
    channels: 1
  MCP6002:
    source: Microchip MCP6002 datasheet (typical figures, model-read)
    gbw: 1 MHz
    supply_range: 1.8 to 6 V
    channels: 2
  AD8605:
    source: Analog Devices AD8605 datasheet (typical figures, but greatest offset and bias; model-read)
    offset_voltage: 65 µV
    bias_current: 1 pA
    gbw: 10 MHz
    open_loop_gain: 120 dB
    voltage_noise: 8 nV/√Hz
    supply_range: 2.7 to 5.5 V
    channels: 1
  LTC6244:
    source: Analog Devices LTC6244 datasheet (typical figures, model-read)
    gbw: 50 MHz
    channels: 2
  OPA1632:
    source: Texas Instruments OPA1632 datasheet (typical figures, model-read)
    gbw: 180 MHz
    open_loop_gain: 78 dB
    voltage_noise: 1.3 nV/√Hz  # at 10 kHz
    current_noise: 0.6 pA/√Hz
    slew_rate: 50 V/µs
    supply_range: ±2.5 to ±16 V
    channels: 1
    differential: true
  THS4551:
    source: Texas Instruments THS4551 datasheet (typical figures, model-read)
    gbw: 135 MHz
    voltage_noise: 3.3 nV/√Hz
    slew_rate: 220 V/µs
    supply_range: 2.7 to 5.4 V
    channels: 1
    differential: true
