//! Wear, strings in parallel, and findings that last.

catalogue! {
    // Names
    STRING_LETTER = "String {0}", "{0} 串";
    BLOCK_OF_STRING = "String {0}, block {1}", "{0} 串第 {1} 节";
    SENSOR_NUMBER = "sensor {0}", "传感器 {0}";
    REFERENCE = "Reference", "参考值";
    REFERENCE_MARK = "reference", "参考值";
    OVER_REFERENCE = "Over reference", "高出参考值";
    PACE = "{0} a year", "每年 {0}";
    WORST_TESTED = "worst block at its last test: {0}", "上次测试最差一节：{0}";
    BLOCKS_OF = "{0} of {1} blocks", "{1} 节中的 {0} 节";
    YEARS = "{0} years", "{0} 年";

    // Headlines
    EARLIER = "Nothing is wrong now. Earlier: {0}", "目前无异常。此前：{0}";
    RESISTANCE_OVER_REFERENCE = "resistance is {0} over its reference", "内阻比参考值高 {0}";
    IS_WORN = "worn as a whole, with {0} more resistance than its reference", "整串老化，内阻比参考值高 {0}";
    IS_PAST_ITS_LIFE = "past its design life of {0} years", "已超过 {0} 年的设计寿命";
    IS_APART = "{0} under the other strings, and may be disconnected", "比其他串低 {0}，可能已断开";
    CELL_WAS_LOW = "cell {0} was {1} low, and has not been seen normal at that charge since", "单体 {0} 曾偏低 {1}，此后未在相同电量下恢复正常";
    OUT_OF_BALANCE = "out of balance, with its cells {0} apart near full", "不均衡，接近充满时单体压差为 {0}";
    MODULE_AHEAD = "out of balance, with module {0} ahead of the others", "不均衡，模块 {0} 的电量高于其他模块";
    MODULE_AHEAD_FIGURES = "Cells {0} to {1} are {2} over the median.", "单体 {0} 至 {1} 比中位数高 {2}。";
    SOC_TOO_LOW = "shows {0} of charge, but is nearly full", "显示电量为 {0}，实际接近充满";
    SOC_IMPOSSIBLE = "shows {0} of charge, which is impossible", "显示电量为 {0}，该数值不可能出现";
    CHARGE_APART = "holds {0} of charge, and its neighbours {1}", "电量为 {0}，而相邻电池组为 {1}";
    VOLTAGE_APART = "is at {0}, and its neighbours at {1}", "电压为 {0}，而相邻电池组为 {1}";
    CHARGE_IS_DOWN = "its battery's charge is down to {0}", "电池电量降至 {0}";
    INPUTS_DEAD = "its cell readings fall away to 0 V from cell {0} on", "自单体 {0} 起读数逐渐降至 0 V";
    HAS_TRIPPED = "has tripped {0} times in its life", "累计保护动作 {0} 次";
    LOG_HAS_TRIPS = "its event log has {0} trips", "事件日志中有 {0} 次保护动作";
    FLAGS_A_CELL = "has flagged cell {0} as abnormal", "曾将单体 {0} 标记为异常";
    FAILED_ITS_TEST = "gave {0} at its last discharge test", "上次放电测试结果为 {0}";

    // The figures behind them
    AGAINST_YOUNG = "{0} against {1} when it was new.", "实测 {0}，新装时为 {1}。";
    AGAINST_TYPED = "{0} against the reference of {1}.", "实测 {0}，参考值为 {1}。";
    AGAINST_MODEL = "{0} against {1} for this model at another site.", "实测 {0}，其他站点同型号为 {1}。";
    AGAINST_FIRST = "{0} against {1} at its first visit. It may have been worn then too.", "实测 {0}，首次巡检时为 {1}（当时可能已有老化）。";
    AGE_IS = "It is {0} years old.", "已使用 {0} 年。";
    APART_FIGURES = "Its blocks add up to {0}, and the highest string's to {1}.", "该串各节电压之和为 {0}，最高的一串为 {1}。";
    FULL_AND_EMPTY = "It is the first to be full, {0} against the median, and the first to be empty, {1}.", "该单体最先充满（相对中位数 {0}），也最先放空（{1}）。";
    HIDES = "A weak cell looks normal at a higher charge, so a good reading there proves nothing.", "落后单体在较高电量下不易显现，此时读数正常并不能排除问题。";
    IN_CYCLES = "{0}. It has done {1} cycles.", "{0}。循环次数为 {1}。";
    LAST_TRIP = "The last was at {0}: {1}", "最近一次在 {0}：{1}";
    AGAINST_NAMEPLATE = "It holds {0}, and its nameplate says {1}.", "满充容量为 {0}，铭牌为 {1}。";
    FOUND_ON = "It was found on {0}, and nothing has cleared it since.", "发现于 {0}，此后尚未排除。";
    FOUND_EARLIER = "It was found at an earlier visit, and nothing has cleared it since.", "发现于之前的巡检，此后尚未排除。";
    WAS_CLOSED = "Closed by the technician: {0}", "已由检测人员关闭：{0}";
    AFTER_THE_TEST = "It is empty after its discharge test, as expected.", "放电测试后电量耗尽，属正常现象。";
    SHARED_CURRENT = "An estimate: strings in parallel are assumed to share the current equally.", "结果为估算值：假定各并联串平均分担电流。";
    ENDED_EARLY = "It reached the end voltage long before its neighbours.", "该节远早于其他各节达到终止电压。";

    // What to do
    DO_WORN = "Replace the string. Single blocks will not help.", "请整串更换，只换个别电池无济于事。";
    DO_WATCH_WORN = "Run a discharge test, and plan the string's replacement.", "请做一次放电测试，并安排整串更换计划。";
    DO_APART = "Check this string's fuse or breaker, and its links.", "请检查该串的熔断器或断路器及连接条。";
    DO_LEVEL_THE_BANK = "Check that it is switched in, and charge the whole bank full.", "请确认该电池组已接入，并将整簇充满。";
    DO_RECORD = "Stay connected through a full charge and a discharge, to see which cell stops it.", "请保持连接并完成一次充放电，以确定是哪个单体触发保护。";
    DO_RECHARGE = "Recharge it now. It gives no backup until then.", "请立即充电，充电前无法提供后备。";

    // What is missing, and the step that settles it
    WEAR_UNKNOWN = "The blocks agree with each other. Their wear is not known", "各节蓄电池彼此一致，但老化程度未知";
    WEAR_NOT_KNOWN = "Wear ({0}): there is no reference", "老化程度（{0}）：没有参考值";
    GIVE_A_REFERENCE = "Enter the reference resistance or the date of installation under Site, or run a discharge test.", "请在“站点”页输入参考内阻或安装日期，或做一次放电测试。";
    REFERENCE_TOO_HIGH = "{0}: the reference of {1} is far over the readings of {2}", "{0}：参考值 {1} 远高于实测值 {2}";
    CHECK_THE_REFERENCE = "Check the reference resistance under Site. It may be for another model or another instrument.", "请在“站点”页核对参考内阻，该值可能来自其他型号或其他仪器。";
    ONLY_SO_MANY_BLOCKS = "Only {0} of {1} blocks were read", "{1} 节中只读到 {0} 节";
    MAY_BE_LTO = "{0}: its cells are assumed to be LTO", "{0}：按钛酸锂（LTO）单体判断";
    CHOOSE_THE_CHEMISTRY = "Read its nameplate, and choose the chemistry under Site. LiFePO4 would be empty at this voltage.", "请查看铭牌，并在“站点”页选择单体类型。若为磷酸铁锂，该电压表示已放空。";
    MAY_BE_RARE = "{0}: its blocks are assumed to be {1} V blocks", "{0}：按 {1} V 蓄电池判断";
    CHOOSE_THE_SIZE = "Read a nameplate, and choose the blocks' voltage under Site. Larger blocks would be empty at this voltage.", "请查看铭牌，并在“站点”页选择蓄电池电压。若标称电压更高，该电压表示已放空。";
    CLAMP_UNKNOWN = "{0}: it is not known which strings the monitor's clamp measures", "{0}：不清楚监测装置测量的是哪部分电流";
    CHOOSE_THE_CLAMP = "Look at its clamp, and say under Site whether it is on one string or on all.", "请查看电流钳的位置，并在“站点”页选择它测量的是一串还是所有串。";
    CHECK_WEAR = "Wear against a reference or a test", "对照参考值或放电测试的老化程度";

    // Limits
    FLOODED_FLOAT = "Float voltage of a flooded cell", "富液式单体浮充电压";
    BLOCK_CAPACITY = "Tested capacity as a share of rated capacity", "测试容量与额定容量之比";
    BOARD_CHARGE = "Charge of the board's battery", "电源板电池电量";
    SPREAD_NEAR_FULL = "Cell spread near full with no current", "接近充满静置时的单体压差";
    OFF_MEDIAN_4V = "4 V block: difference from the median", "4 V 蓄电池偏离中位数";
    OFF_MEDIAN_8V = "8 V block: difference from the median", "8 V 蓄电池偏离中位数";
    FAILED_4V = "Failed 4 V block: difference from the median", "4 V 蓄电池失效，偏离中位数";
    FAILED_8V = "Failed 8 V block: difference from the median", "8 V 蓄电池失效，偏离中位数";
}
