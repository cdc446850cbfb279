//! The names of fields, commands and conditions, in English and in the makers' own Chinese.

macro_rules! terms {
    ($($name:ident = $english:literal, $chinese:literal;)*) => {
        /// The name of a field, a command, a code or a condition.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Term {
            $(#[doc = $english] $name,)*
        }

        impl Term {
            /// The one with this English name, in any case.
            pub fn from_english(name: &str) -> Option<Self> {
                [$(Self::$name),*].into_iter().find(|term| term.english().eq_ignore_ascii_case(name))
            }

            /// In English.
            pub const fn english(self) -> &'static str {
                [$($english),*][self as usize]
            }

            /// In Simplified Chinese.
            pub const fn chinese(self) -> &'static str {
                [$($chinese),*][self as usize]
            }
        }
    };
}

terms! {
    // Framing
    Header = "Header", "帧头";
    Tail = "Tail", "帧尾";
    Soi = "Start (SOI)", "起始位 (SOI)";
    Ver = "Protocol version (VER)", "协议版本号 (VER)";
    Adr = "Address (ADR)", "地址 (ADR)";
    Cid1 = "Device type (CID1)", "设备标识码 (CID1)";
    Cid2 = "Command (CID2)", "控制标识码 (CID2)";
    Rtn = "Return code (RTN)", "返回码 (RTN)";
    LengthChecksum = "Length checksum (LCHKSUM)", "长度校验码 (LCHKSUM)";
    LenId = "INFO length (LENID)", "INFO 长度 (LENID)";
    Info = "Data (INFO)", "数据信息 (INFO)";
    Checksum = "Checksum (CHKSUM)", "校验和码 (CHKSUM)";
    Eoi = "End (EOI)", "结束码 (EOI)";
    Sum = "Sum", "校验和";
    Address = "Address", "地址";
    Command = "Command", "命令码";
    Subcommand = "Subcommand", "子命令";
    Length = "Length", "长度";
    Type = "Type", "类型";
    Data = "Data", "数据";
    Reserved = "Reserved", "保留";
    Unexplained = "Unexplained", "未知含义";

    // Return codes
    Normal = "normal", "正常";
    VerError = "wrong VER", "VER 错误";
    ChecksumError = "wrong CHKSUM", "CHKSUM 错误";
    LengthChecksumError = "wrong LCHKSUM", "LCHKSUM 错误";
    InvalidCommand = "unknown command", "CID2 无效";
    FormatError = "wrong command format", "命令格式错误";
    InvalidData = "invalid data", "无效数据";
    NoData = "no data", "无数据";
    OperationFailed = "operation or write failed", "操作或写入错误";
    AddressError = "wrong address", "ADR 错误";
    RelayError = "the master cannot reach the pack", "主从 PACK 通信错误";

    // Pack commands
    Analog = "Analog values", "模拟量";
    Alarms = "Alarms", "告警量";
    PackCount = "Pack count or address", "PACK 数量或地址";
    Control = "Control", "控制命令";
    ChargeMosfet = "Charge MOSFET", "充电 MOSFET";
    DischargeMosfet = "Discharge MOSFET", "放电 MOSFET";
    Capacity = "Capacity", "容量信息";
    Clock = "Clock", "时间日期";
    SetClock = "Set clock", "设置时间日期";
    Version = "Software version", "软件版本";
    Product = "Product data", "产品信息";
    History = "History record", "历史记录";
    Shutdown = "Shut down", "关机";
    ProtocolVersion = "Protocol version", "协议版本号";
    MakerData = "Maker's data", "厂家信息";
    Limits = "Limits", "系统参数";
    ChargeLimits = "Charge and discharge limits", "充放电管理信息";
    SerialNumber = "Serial number", "序列号";
    SetChargeLimits = "Set charge and discharge limits", "设置充放电管理信息";
    SystemSummary = "System summary", "系统模拟量";
    SystemAlarms = "System alarms", "系统告警量";
    FactoryCalibration = "Factory calibration", "出厂校准";
    FactorySetup = "Factory set-up", "出厂设置";
    Write = "write", "写入";

    // Pack values
    InfoFlag = "Flag (INFOFLAG)", "数据标识 (INFOFLAG)";
    UnreadAlarm = "Unread alarm", "有未读取的告警量";
    PackByte = "Pack count or number", "PACK 数量或序号";
    Pack = "Pack", "电池组";
    AllPacks = "all packs", "所有 PACK";
    Record = "Record", "记录";
    Cells = "Cells", "单体";
    CellCount = "Cell count", "单体个数";
    Cell = "Cell", "单体";
    Temperatures = "Temperatures", "温度";
    TemperatureCount = "Temperature count", "监测温度个数";
    Temperature = "Temperature", "温度";
    CellTemperature = "Cell temperature", "电芯温度";
    MosTemperature = "MOSFET temperature", "MOS 温度";
    AmbientTemperature = "Ambient temperature", "环境温度";
    BmsTemperature = "BMS board temperature", "BMS 板温度";
    Current = "Current", "电流";
    ChargeCurrent = "Charge current", "充电电流";
    DischargeCurrent = "Discharge current", "放电电流";
    Voltage = "Voltage", "电压";
    PackVoltage = "Pack voltage", "总电压";
    PortVoltage = "Port voltage", "端口电压";
    Remaining = "Remaining capacity", "剩余容量";
    Full = "Full capacity", "满充容量";
    Design = "Design capacity", "设计容量";
    Cycles = "Cycles", "循环次数";
    UserCount = "User-defined count (P)", "用户自定义个数 (P)";
    Soc = "State of charge", "电量 (SOC)";
    Soh = "State of health", "健康度 (SOH)";
    HighestCell = "Highest cell", "最高单体电压";
    LowestCell = "Lowest cell", "最低单体电压";
    BmsProduct = "BMS product data", "BMS 生产信息";
    PackProduct = "Pack product data", "PACK 生产信息";
    DeviceName = "Device name", "设备名称";
    Maker = "Maker", "厂家名称";
    Year = "Year", "年";
    Month = "Month", "月";
    Day = "Day", "日";
    Hour = "Hour", "时";
    Minute = "Minute", "分";
    Second = "Second", "秒";

    // Alarm codes and status bytes
    BelowLimit = "below its lower limit", "低于下限";
    AboveLimit = "above its upper limit", "高于上限";
    UserDefined = "maker's own alarm", "用户自定义告警";
    OtherFault = "other fault", "其他故障";
    UndefinedCode = "undefined alarm code", "未定义的告警码";
    ProtectionState = "Protection state", "保护状态";
    IndicatorState = "Indicator state", "指示状态";
    ControlState = "Control state", "控制状态";
    FaultState = "Fault state", "故障状态";
    BalancingState = "Balancing state", "均衡状态";
    AlarmState = "Alarm state", "告警状态";
    Status = "Status", "状态";
    Event = "Event", "告警事件";
    Switches = "Switches", "开关状态";
    SystemState = "System state", "系统状态";
    Protection = "protection", "保护";
    Alarm = "alarm", "告警";
    Fault = "fault", "故障";
    Balancing = "balancing", "均衡中";
    OpenWire = "open wire", "断线";

    // Conditions
    CellHigh = "Cell over-voltage", "单体过压";
    CellLow = "Cell under-voltage", "单体欠压";
    PackHigh = "Pack over-voltage", "总压过压";
    PackLow = "Pack under-voltage", "总压欠压";
    ChargeOverCurrent = "Charge over-current", "充电过流";
    DischargeOverCurrent = "Discharge over-current", "放电过流";
    FastOverCurrent = "Discharge over-current 2", "放电过流 2";
    TransientOverCurrent = "Transient over-current", "瞬态过流";
    TransientLock = "Transient over-current lock", "瞬态过流锁定";
    ShortCircuit = "Short circuit", "短路";
    ShortCircuitLock = "Short-circuit lock", "短路锁定";
    ChargerHigh = "Charger over-voltage", "充电器高压";
    ChargeHot = "Too hot to charge", "充电高温";
    DischargeHot = "Too hot to discharge", "放电高温";
    ChargeCold = "Too cold to charge", "充电低温";
    DischargeCold = "Too cold to discharge", "放电低温";
    CellHot = "Cell over-temperature", "电芯高温";
    CellCold = "Cell under-temperature", "电芯低温";
    MosHot = "MOSFET over-temperature", "MOS 高温";
    AmbientHot = "Ambient too hot", "环境高温";
    AmbientCold = "Ambient too cold", "环境低温";
    LowCharge = "Low charge", "低电量";
    LowCellChargeBan = "Charging barred by a low cell", "单体低压禁止充电";
    FullyCharged = "Fully charged", "充满";
    Limiter = "Current limiter", "限流";
    PrechargeMosfet = "Pre-charge MOSFET", "预充 MOSFET";
    OnBattery = "Pack power on", "PACK 供电已开启";
    Reversed = "Charger reversed", "充电器反接";
    AcIn = "Mains present", "有市电 (ACin)";
    Heater = "Heater", "加热膜";
    Buzzer = "Buzzer enabled", "蜂鸣器使能";
    LowGear = "Limiter in low gear", "限流低档位";
    FiveAmpGear = "Limiter at 5 A, not 10 A", "限流 5 A（非 10 A）";
    LimiterMasked = "Limiter masked", "限流功能屏蔽";
    LedMasked = "LED alarm masked", "LED 告警屏蔽";
    TemperatureSensor = "Temperature sensor", "温度传感器 (NTC)";
    VoltageSensor = "Voltage sensor", "电压传感器";
    CurrentSensor = "Current sensor", "电流传感器";
    Sampling = "Sampling", "采样";
    Key = "Key switch", "按键开关";
    CellSpread = "Cell spread", "单体压差";
    Output = "Output", "输出连接";
    Charging = "Charging", "充电中";
    Discharging = "Discharging", "放电中";
    Floating = "On float", "浮充";
    Standby = "Standby", "待机";
    SwitchedOff = "Switched off", "关机";
    TopUpWait = "Waiting to top up", "间歇补电等待";
    AutoChargeWait = "Waiting to charge automatically", "自动充电等待";
    ManualChargeWait = "Waiting to be charged by hand", "手动充电等待";
    Eeprom = "EEPROM", "EEPROM 存储";
    VoltageUncalibrated = "Voltage not calibrated", "电压未校准";
    CurrentUncalibrated = "Current not calibrated", "电流未校准";
    ZeroUncalibrated = "Zero not calibrated", "零点未校准";

    // Controls
    On = "on", "开启";
    Off = "off", "关闭";
    EnableLed = "enable the LED alarm", "使能 LED 告警";
    MaskLed = "mask the LED alarm", "屏蔽 LED 告警";
    SelectHighGear = "limiter to high gear", "选择限流高档位";
    SelectLowGear = "limiter to low gear", "选择限流低档位";
    EnableLimiter = "enable the limiter", "使能限流功能";
    MaskLimiter = "mask the limiter", "屏蔽限流功能";
    MaskBuzzer = "mask the buzzer", "屏蔽蜂鸣器";
    EnableBuzzer = "enable the buzzer", "使能蜂鸣器";

    // Settings and limits
    Enabled = "enabled", "使能";
    Release = "release", "恢复";
    Delay = "delay", "延时";
    BalancingSettings = "Balancing", "均衡";
    StartVoltage = "start voltage", "开启电压";
    Difference = "difference", "开启压差";
    StartCurrent = "start current", "启动电流";
    Sleep = "Sleep", "休眠";
    FullCharge = "Full charge", "满充条件";
    InverterProtocol = "Inverter protocol", "逆变器协议";
    Can = "CAN", "CAN";
    Rs485 = "RS485", "RS485";
    Manual = "chosen by hand", "手动选择";
    ChargeVoltage = "Charge voltage", "充电电压";
    DischargeVoltage = "Discharge voltage", "放电电压";
    Limit = "limit", "限值";
    ChargeAllowed = "Charging allowed", "允许充电";
    DischargeAllowed = "Discharging allowed", "允许放电";
    ChargeNow = "Charge now", "请求立即充电";
    FullChargeWanted = "Full charge wanted", "请求充满";

    // Sensors
    Sensor = "Sensor", "传感器";
    Monitor = "String monitor", "组电压电流监测装置";
    Broadcast = "broadcast", "广播";
    NewSensor = "new sensor", "新传感器";
    Id = "ID", "唯一 ID";
    FineVoltage = "Precise voltage", "精确电压";
    Resistance = "Resistance", "内阻";
    Flag = "Flag", "标志位";
    Measured = "measured now", "真实测量数据";
    Cached = "the last value again", "上次测量值";
    OverRange = "over range", "越上限";
    StringVoltage = "String voltage", "组电压";
    StringCurrent = "String current", "充放电电流";
    Ripple = "Ripple", "纹波系数";
    SetAddress = "Set address", "设定地址";
    ChangeAddress = "Change address", "修改地址";
    ResetAddresses = "Reset all addresses", "广播修改地址为 0";
    NewAddress = "New address", "新地址";
    PowerOn = "Power-on", "上电报文";
    SetId = "Set ID", "设定唯一 ID";
    Balance = "Balance", "电压均衡";
    TargetVoltage = "Target voltage", "目标均衡电压";

    // The board
    Board = "Power board", "电源板";
    Heartbeat = "Heartbeat", "心跳";
    RailState = "Rail state", "电源输出状态";
    SetRail = "Switch rail", "设置电源输出";
    Rail = "Rail", "电源通道";
    AdcValues = "ADC values", "ADC 数据";
    AdcReport = "ADC report", "ADC 周期上报";
    OldAdcReport = "Older ADC report", "旧版 ADC 周期上报";
    LinkFrame = "ADC frame between the controllers", "下位 MCU ADC 数据包";
    Channel = "Channel", "通道";
    GaugeReport = "Gauge report", "电池信息周期上报";
    BootComplete = "Boot complete", "启动完成通知";
    ErrorReply = "Error reply", "错误帧";
    FailedRead = "failed read", "读取失败";
    NotCharging = "not charging", "未充电";
    Unknown = "unknown", "未知";
    TimeToFull = "Time to full", "预计充满时间";
    AverageCurrent = "Average current", "平均电流";
    AbsoluteSoc = "Absolute state of charge", "绝对电量";
    Percent = "Percent byte", "电量百分比字节";
    BatteryMode = "Battery mode", "电池模式";
    BatteryStatus = "Battery status", "充放电状态";
    Overcharged = "Overcharged", "过充";
    TerminateCharge = "Charging must stop", "终止充电";
    OverTemperature = "Over-temperature", "过温";
    TerminateDischarge = "Discharging must stop", "终止放电";
    LowCapacity = "Low capacity", "剩余容量低";
    LowTime = "Little time left", "剩余时间低";
    Initialised = "Initialised", "已初始化";
    DischargingOrAtRest = "Discharging or at rest", "放电或静置";
    FullyDischarged = "Fully discharged", "已放空";
    GaugeError = "Gauge error code", "电量计错误码";
    Busy = "busy", "忙";
    ReservedCommand = "reserved command", "保留命令";
    Unsupported = "unsupported command", "不支持的命令";
    AccessDenied = "access denied", "拒绝访问";
    Overflow = "overflow", "溢出";
    BadSize = "bad size", "长度错误";

    // More of the packs
    WrongDeviceType = "wrong CID1", "CID1 无效";
    CommandFailed = "the command failed", "命令执行失败";
    DeviceFault = "device fault", "设备故障";
    NoPermission = "no permission", "无效权限";
    PackSummary = "Pack summary", "电池组概要";
    TripCounts = "Trip counts", "保护次数";
    Count = "count", "次数";
    Hardware = "Hardware", "硬件型号";
    Model = "Model", "型号";
    Place = "place", "位置";
    Mean = "mean", "平均值";
    Highest = "highest", "最高值";
    Lowest = "lowest", "最低值";
    AssumedUnit = "Unit assumed", "单位为推定";
    MeanTemperature = "Mean temperature", "平均温度";
    BalancerTemperature = "Balancer temperature", "均衡温度";
    ChargeTemperature = "Temperature while charging", "充电温度";
    DischargeTemperature = "Temperature while discharging", "放电温度";
    TemperatureSpread = "Temperature spread", "温差";
    MosCold = "MOSFET under-temperature", "MOS 低温";
    OverCurrent = "Over-current", "过流";
    DeepDischarge = "Deep discharge", "深度放电";
    Mosfet = "MOSFET", "MOSFET";
    StorageCard = "Storage card", "存储卡";
    InternalLink = "Internal link", "内部通信";
    Charger = "Charger", "充电器";
    ChargerPresent = "Charger present", "充电器在线";
    Modem = "Modem", "通信模块";
    Fire = "Fire", "火警";
    Extinguisher = "Extinguisher fired", "灭火装置已触发";
    System = "System", "系统";
    GoingToSleep = "Going to sleep", "即将休眠";

    // Modbus and JK
    Function = "Function", "功能码";
    Register = "Register", "寄存器";
    FirstRegister = "First register", "起始寄存器";
    Crc = "CRC", "CRC 校验";
    Exception = "Exception code", "异常码";
    Coils = "Coils", "线圈";
    DiscreteInputs = "Discrete inputs", "离散输入";
    HoldingRegisters = "Holding registers", "保持寄存器";
    InputRegisters = "Input registers", "输入寄存器";
    IllegalFunction = "illegal function", "非法功能";
    IllegalAddress = "illegal data address", "非法数据地址";
    IllegalValue = "illegal data value", "非法数据值";
    DeviceFailure = "device failure", "设备故障";
    Acknowledgement = "Acknowledgement", "确认帧";
    HardwareVersion = "Hardware version", "硬件版本";
    CellsPresent = "Cells present", "在位单体";
    WireResistance = "Balance wire resistance", "均衡线电阻";
    Password = "Password", "密码";
    Blanked = "blanked by Cellwire", "已由 Cellwire 清除";
    PasswordReminder = "Reminder to change the password", "修改密码提醒";
    CellHighOrFull = "Cell over-voltage, or full", "单体过压或已充满";
    Latch = "Latched protection", "保护锁定";
    FrontEnd = "Measuring front end", "模拟前端 (AFE)";

    // Tian Power and the console
    Tag = "Tag", "标签";
    Echo = "Echo", "回显";
    Heading = "Heading", "表头";
    Text = "Text", "文本";
    Statistics = "Statistics", "统计数据";
    EventLog = "Event log", "事件日志";
    GarbledRow = "Cut or garbled row", "不完整或乱码的行";
    Abnormal = "flagged as abnormal", "被标记为异常";
    // Rarer status bits
    Fuse = "Fuse blown", "熔断器熔断";
    SoftStart = "Soft start", "软启动";
    Permanent = "Permanent", "永久性";
    TerminalOpen = "Terminal open", "端子未连接";
    AboutToShutDown = "About to shut down", "即将关机";
    LedAlarm = "LED alarm enabled", "LED 告警使能";
    Locked = "Battery locked", "电池已锁定";
    DischargeLocked = "Discharge locked", "放电已锁定";
    ChargeLocked = "Charge locked", "充电已锁定";
    TheftLock = "Anti-theft lock", "防盗锁定";
    SecondaryTrip = "Secondary trip", "二级保护";
    Vibration = "Vibration", "振动";
    Aerosol = "Aerosol", "气溶胶";
    LowHealth = "Low state of health", "健康度低";
    ChargeOnByHand = "Charge switched on by hand", "手动开启充电";
    ChargeOffByHand = "Charge switched off by hand", "手动关闭充电";
    DischargeOnByHand = "Discharge switched on by hand", "手动开启放电";
    DischargeOffByHand = "Discharge switched off by hand", "手动关闭放电";
    GpsAbsent = "GPS module not connected", "GPS 模块未连接";
    ParallelModule = "Parallel module", "并联模块";
    ClockUnset = "Calendar not set", "日历未设置";
    FloatStopped = "Float stopped", "浮充已停止";
    Crystal = "Crystal", "晶振";
    Input = "Input", "输入信号";
    Module = "Module", "模块";
    Modules = "Modules", "各模块";
    Relay = "Relay", "继电器";
    Overload = "Overload", "过载";
    Converter = "Converter", "变换器";
    BusHigh = "Bus over-voltage", "母排过压";
    SwitchedOffByCommand = "MOSFET switched off by a command", "MOSFET 已被指令关断";
    TheftHandshake = "Anti-theft handshake", "防盗握手";
    Label = "Electronic label", "电子标签";
    Gyroscope = "Gyroscope", "陀螺仪";
    Runaway = "Thermal runaway", "热失控";
    ChargeTimeout = "Charging takes too long", "充电超时";
    Accepted = "accepted; the reply follows", "已受理，稍后应答";
}
