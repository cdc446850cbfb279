cellwire_words::catalogue! {
    WHAT_IT_READS = "Cellwire reads lithium packs, lead-acid strings and the power board", "Cellwire 可读取锂电池组、铅酸电池串和电源板";
    LITHIUM_PACKS = "Lithium packs", "锂电池组";
    READ_OF_PACKS = "Cells, temperatures, capacity and alarms, from PACE, Pylontech, Seplos, EG4, Daren, JK, Tian Power, Huawei, JBD, Daly and others.", "单体电压、温度、容量和告警；支持 PACE、Pylontech、Seplos、EG4、Daren、JK、Tian Power、华为、嘉佰达、达锂等。";
    CABLE_FOR_PACKS = "Cable: an RS232 adapter into the RS232 or console port of the bank's master, or an RS485 adapter into the RS485 port of any pack.", "接线：RS232 适配器接主机电池组的 RS232 口或 Console 口；或 RS485 适配器接任一电池组的 RS485 口。";
    LEAD_ACID_STRINGS = "Lead-acid strings", "铅酸电池串";
    READ_OF_STRINGS = "Each block's voltage, temperature and resistance from its sensor, and the string's voltage and current from its monitor.", "由传感器读取每节蓄电池的电压、温度和内阻，由组电压电流监测装置读取整串的电压和电流。";
    CABLE_FOR_STRINGS = "Cable: the adapter into the sensors' bus.", "接线：适配器接入传感器总线。";
    THE_POWER_BOARD = "The power board", "电源板";
    READ_OF_THE_BOARD = "Its battery gauge, its five rails and its ADC channels.", "电量计、五路电源和各 ADC 通道。";
    CABLE_FOR_THE_BOARD = "Cable: the adapter into its host port. On the line between its two controllers, Cellwire only listens.", "接线：适配器接主机串口。接在两个控制器之间的线路上时，Cellwire 只监听。";
    MAKER_TO_LOOK_FOR = "Maker to look for", "要查找的厂家";
    ANY_MAKER = "Any", "不限";
    WITH_NO_HARDWARE = "With no hardware at hand", "手边没有设备时";
    PASTE_A_LOG = "Paste or open a log that someone sent", "粘贴或打开别人发来的日志";
}
