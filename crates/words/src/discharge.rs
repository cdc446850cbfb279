//! Discharge tests.

catalogue! {
    // The plan
    RATED_CAPACITY = "Rated capacity", "额定容量";
    RATE = "Rate", "放电率";
    HOUR_RATE = "{0}-hour rate", "{0} 小时率";
    END_VOLTAGE = "End voltage", "终止电压";
    LOAD_CURRENT = "Load current", "负载电流";
    ENTER_RATED = "Enter the capacity on the nameplate, such as 200 Ah.", "请输入铭牌上的容量，例如 200 Ah。";
    NO_NUMBER = "That is not a number. Enter the figure in {0}.", "这不是数字。请输入以 {0} 为单位的数值。";
    OUTSIDE = "Enter a figure from {0} to {1} {2}.", "请输入 {0} 至 {1} {2} 之间的数值。";
    THOUSANDS_OR_DECIMALS = "That could mean {0} or {1}. Enter the one that is meant.", "该写法可能是 {0}，也可能是 {1}。请输入其中之一。";
    NO_TIME = "Enter a time such as 14:05, from {0} to {1}.", "请输入 {0} 至 {1} 之间的时间，例如 14:05。";

    // The check before
    STRING_ON_FLOAT = "On charge at {0} per cell. It is full if it has been on float for a day.", "正在充电，每单体 {0}。浮充满一天即为充满。";
    STRING_OFF_FLOAT = "Off float, at {0} per cell. It is full only if it has just come off the charger.", "未在浮充，每单体 {0}。刚脱离充电器时才可视为充满。";
    STRING_NOT_FULL = "Not full, at {0} per cell. Charge it first.", "未充满，每单体 {0}。请先充电。";
    PACKS_FULL = "Every pack is full.", "各电池组均已充满。";
    PACKS_NOT_FULL = "Not full: {0}. Charge first, or the result is only “at least”.", "未充满：{0}。请先充电，否则只能得出容量下限。";
    MONITOR_COUNTS = "The monitor gives the current.", "电流由监测装置提供。";
    NO_MONITOR = "No monitor gives the current. Type the load's current.", "没有监测装置提供电流。请输入负载电流。";
    ALL_ANSWER = "Every device answers ({0}). Count them against the battery.", "全部设备均有应答（{0} 台）。请与实际电池数量核对。";
    SOME_SILENT = "No answer from {0}.", "无应答：{0}。";
    ON_MAINS = "The laptop is on mains. Leave its lid open.", "电脑已接市电。请勿合上屏幕。";
    NOT_ON_MAINS = "The laptop runs on its battery. Plug it in.", "电脑正在使用电池供电。请接上电源。";
    MAINS_UNKNOWN = "Check that the laptop has mains power. The browser does not report it.", "请确认电脑已接市电：浏览器无法判断。";

    // Warnings
    TITLE_REACHED = "END VOLTAGE: {0}", "已到终止电压：{0}";
    TITLE_NEAR = "Near the end: {0}", "接近终止电压：{0}";
    TITLE_SILENT = "No answer: {0}", "无应答：{0}";
    TITLE_LINE_SILENT = "The line is silent", "线路无应答";
    WARN_REACHED = "{0} has reached the end voltage, and is at {1}. Take the load off.", "{0} 已到终止电压，现为 {1}。请卸除负载。";
    WARN_ENDED = "{0} has reached the end of its discharge, at {1}. Take the load off, and recharge.", "{0} 已放电至终止，电压 {1}。请卸除负载并充电。";
    WARN_PACK_ENDED = "{0} has reached the end of its discharge, at {1}. Other packs are still on load.", "{0} 已放电至终止，电压 {1}。其他电池组仍在放电。";
    WARN_NEAR = "{0} is near the end voltage, at {1}. Be ready to take the load off.", "{0} 接近终止电压，现为 {1}。请准备卸除负载。";
    WARN_DIP = "{0} is under the end voltage, at {1}. Unless it recovers in the first 5 minutes, take the load off.", "{0} 已低于终止电压，现为 {1}。若最初 5 分钟内不回升，请卸除负载。";
    WARN_SILENT = "{0} does not answer, so it is not being watched{1}. Check its cable, and measure it by hand.", "{0} 无应答，已无法监视{1}。请检查其通信线，并手工测量。";
    WARN_LINE_SILENT = "No device answers, so the discharge is not being watched. Check the cable and the adapter, or take the load off.", "所有设备均无应答，放电已无法监视。请检查通信线和适配器，或卸除负载。";
    AND_MORE = "{0} The same is true of {1} more.", "{0}另有 {1} 个情况相同。";

    // Figures and conditions
    DISCHARGE_TEST = "Discharge test", "放电测试";
    THE_BANK = "Bank", "电池簇";
    CONDITIONS = "Conditions", "测试条件";
    DRAWN = "Discharged", "放出容量";
    ENERGY = "Energy", "放出电能";
    DURATION = "Duration", "放电时长";
    MEAN_CURRENT = "Mean current", "平均电流";
    TIME_LEFT = "Time left, estimated", "预计剩余时间";
    STARTED = "Started", "开始时间";
    STOPPED = "Stopped", "结束时间";
    LAST_READ = "Last read", "最后读数";
    STOP_REASON = "Reason for stopping", "停止原因";
    STILL_ON_LOAD = "none: still on load when last read", "未停止：最后读数时仍在放电";
    STOPPED_EMPTY = "the end voltage or the cut-off was reached", "达到终止电压或保护截止";
    STOPPED_LOAD_OFF = "the load came off before the end voltage", "未到终止电压即卸除负载";
    STOPPED_BY_HAND = "the end was marked by hand", "手动标记结束";
    STOPPED_UNSEEN = "not known: it stopped in a gap of the readings", "未知：停止于读数中断期间";
    EACH_PACKS_OWN = "each pack's own", "各电池组自身的额定容量";
    RATE_GIVES = "{0}, giving {1} of the rating", "{0}，应放出额定容量的 {1}";
    A_CELL = "{0} per cell", "每单体 {0}";
    START_TEMPERATURE = "Temperature at start", "起始温度";
    PAUSED = "Paused", "暂停时长";
    LINKS = "Links between blocks", "连接条电阻";
    LAST_TEST = "Last test", "上次测试";

    // Doubts
    DOUBT_GAP = "An estimate: readings are missing for {0}, and the load is assumed to have stayed on.", "结果为估算值：有 {0} 没有读数，按负载持续计算。";
    DOUBT_WANDERING = "An estimate: the current varied by {0} of its mean.", "结果为估算值：电流波动达平均值的 {0}。";
    DOUBT_CLOCK_STEP = "An estimate: the clock went back during the test. No charge is counted for that break.", "结果为估算值：测试期间时钟回跳，中断期间不计电量。";
    DOUBT_TYPED = "An estimate: the current was typed, not measured.", "结果为估算值：电流为手工输入，并非实测。";
    DOUBT_CURRENT = "An estimate: the current's unit or sign is assumed. Check it with a clamp meter.", "结果为估算值：电流数值含有推定。请用钳形表核对。";
    DOUBT_START = "An estimate: the readings begin with the load already on.", "结果为估算值：开始读数时已在放电。";
    DOUBT_TEMPERATURE = "An estimate: no temperature was read, so 25 °C is assumed.", "结果为估算值：未读到温度，按 25 °C 计算。";
    DOUBT_RATE = "An estimate: the current does not match the chosen rate.", "结果为估算值：电流与所用放电率不符。";
    DOUBT_NOT_FULL = "It was not seen to be full at the start, so what it gave is only “at least”.", "开始时未确认充满，所得容量仅为下限。";
    DOUBT_TOO_FAST = "The load is beyond the 1-hour rate, so the results are only “at least”. Check the rated capacity, or use the maker's table.", "负载超过 1 小时率，所得容量仅为下限。请核对额定容量，或查厂家放电表。";

    // Results
    RESULTS = "Results", "测试结果";
    CAPACITY = "Capacity", "容量";
    AT_LEAST = "at least {0}", "至少 {0}";
    ABOUT = "about {0}", "约 {0}";
    WITH_CELL = "{0}, cell {1}", "{0} 单体 {1}";
    PACKS_OWN = "Reported by the pack", "自报满充容量";
    ENDED_AFTER = "Ended after", "到达终止用时";
    LOWEST_CELL = "Lowest cell", "最低单体";
    DOWN_TO = "Down to", "电压降至";
    UNDER_MEDIAN = "Under the median", "低于中位数";
    REPLACE = "replace", "更换";
    DEGRADED = "degraded", "容量衰减";
    LAGS = "weak", "落后";
    SOUND = "good", "合格";
    GAVE = "{0} gave {1} of its rated capacity.", "{0} 放出额定容量的 {1}。";
    GAVE_AH = "{0} reached the end voltage first, after {1}.", "{0} 最先到达终止电压，放出 {1}。";
    ENDED_BY_CELL = "Cell {0} ended it.", "由单体 {0} 终止放电。";
    NONE_ENDED = "None reached the end voltage: the weakest holds {0}.", "均未到终止电压：最弱者容量{0}。";
    NONE_ENDED_YET = "None has reached the end voltage so far.", "目前均未到终止电压。";
    PART_TEST = "A partial test: it shows the weakest units, but gives no capacity.", "部分放电：只排出落后电池，不判定容量。";
    LOWEST_IS = "Lowest: {0}, {1} under the median.", "最低：{0}，低于中位数 {1}。";
    NEEDS_RATING = "Enter the rated capacity to get the results in %.", "输入额定容量后可得出百分比结果。";
    NEEDS_CURRENT = "Nothing measured the current. Enter the load's current to get the results.", "没有电流读数。输入负载电流后可得出结果。";
    NO_VOLTAGES = "No voltage was read in this time.", "此时段没有电压读数。";
    CURVES = "Discharge curves", "放电曲线";
    VOLTAGE_BY_TIME = "Voltage in V, by hours and minutes from the start", "各时刻电压（V；自开始起的时:分）";
    BEFORE = "Before", "放电前";
    AT_THE_END = "End", "结束";
    SHORTER_LEFT_OUT = "{0} shorter discharges are left out.", "另有 {0} 次较短的放电未列出。";
    HOW_BLOCKS = "A block's capacity is the charge drawn until it reached the end voltage, corrected to the 10-hour rate and to 25 °C. The first 5 minutes' dip is ignored. This claims compliance with no standard.", "每节蓄电池的容量为其到达终止电压时的放出容量，已折算到 10 小时率和 25 °C。不计最初 5 分钟的电压陡降。本测试不代表符合任何标准。";
    HOW_PACKS = "A pack's capacity is the charge counted from full to its first cell's cut-off, with no correction. This claims compliance with no standard.", "电池组的容量为从充满到首个单体截止的实计放出容量，未作折算。本测试不代表符合任何标准。";

    // Findings, each after its device's name
        EMPTY_TOO_SOON = "was empty too soon in the discharge test", "放电测试中过早放空";
    TESTED_AT =  "gave {0} of its rated capacity in the discharge test", "放电测试中放出额定容量的 {0}";
    TESTED_LOWER = "gave {0} points less than in the last discharge test", "放电容量比上次测试低 {0} 个百分点";
    LAGGED = "fell {0} under the others on discharge", "放电时电压比其他电池低 {0}";
    ENDED_FIGURES = "It came to its end ({0}) after {1} and {2}.", "放电 {1}、放出 {2} 后到达终止（{0}）。";
    LAG_FIGURES = "A weak unit is {0} or more below the median, and keeps falling.", "低于中位数 {0} 以上且差距扩大即为落后电池。";
    RATED_FIGURES = "It is rated at {0}.", "额定容量 {0}。";
    OWN_FIGURES = "The pack itself reported {0}.", "电池组自报满充容量 {0}。";
    PREVIOUS_FIGURES = "The last test gave {0}.", "上次测试为 {0}。";
    DO_REPLACE = "Replace it.", "请更换。";
    DO_PLAN = "Plan its replacement, and test it again within a year.", "请安排更换计划，并在一年内复测。";
    DO_REPEAT = "Test it again from full, at a steady current, before deciding.", "请充满后以恒定电流复测，再作决定。";
    DO_FULL_TEST = "Check its terminals, and run a full discharge test.", "请检查极柱连接，并做一次全容量放电测试。";
    DO_BALANCE_FIRST = "If that cell is also low at full charge, balance the pack and test it again. If not:", "若该单体充满时也偏低，请先均衡再复测。否则：";
}
