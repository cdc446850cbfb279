//! A battery's state, the causes of what is found, and what would settle what is not known.

catalogue! {
    // The verdict
    CLEAR = "Clear", "正常";
    UNKNOWN = "Unknown", "未知";
    ALL_SOUND = "{0}: all healthy", "{0}：均正常";
    IS_SOUND = "{0}: healthy", "{0}：正常";
    WHEN_LAST_READ = "{0} when last read", "{0}（最后读取时）";
    ONE_PACK = "1 pack", "1 个电池组";
    PACKS = "{0} packs", "{0} 个电池组";
    ONE_BANK = "1 bank's summary", "1 个电池簇的汇总数据";
    BANKS = "{0} banks' summaries", "{0} 个电池簇的汇总数据";
    ONE_BLOCK = "1 block", "1 节蓄电池";
    BLOCKS = "{0} blocks", "{0} 节蓄电池";
    ONE_BOARD = "1 power board", "1 块电源板";
    BOARDS = "{0} power boards", "{0} 块电源板";
    NOT_YET_KNOWN = "Nothing wrong so far. {0}", "暂未发现问题。{0}";
    WITH_STEP = "{0}. {1}", "{0}。{1}";

    // What is missing
    STILL_SEARCHING = "still looking for devices", "仍在查找设备";
    SEARCH_CUT = "disconnected before the search had ended", "设备尚未查找完毕即已关闭";
    PACKS_UNREAD = "Only {0} of the bank's {1} packs were read", "电池簇共 {1} 个电池组，仅读取了 {0} 个";
    CHECK_BALANCE = "Balance of the cells", "单体之间比较";
    SCATTER_NEAR_EMPTY = "near empty, where healthy cells also differ this much", "接近放空，此时正常单体之间也有这么大的差异";
    READ_LONG_AGO = "not read for over five minutes", "已超过 5 分钟未读取";
    NOT_WHILE_IT_CHARGES = "healthy blocks also differ while they charge", "充电过程中正常蓄电池之间也有差异";
    NOT_NEAR_THE_END = "healthy blocks also differ near the end of a discharge", "放电末期正常蓄电池之间也有差异";
    FEWER_BLOCKS_THAN_THE_MONITOR = "the monitor shows more blocks than have answered", "监测装置显示的节数多于已应答的节数";

    // The step that would settle it
    LET_IT_SEARCH = "Stay connected until the search has ended.", "请保持连接，直至查找结束。";
    FIND_THE_PACKS = "Check the links between the packs, or plug into each of the others.", "请检查电池组之间的通信线，或逐个连接其余电池组。";
    FIND_THE_SENSORS = "Count the blocks, and check the cable and the address of each sensor that is missing.", "请清点蓄电池节数，并检查缺少的传感器的通信线和地址。";
    GET_VALUES = "Connect to the battery, or open a log that has its values up to the end.", "请连接电池，或打开一份直到末尾都含有其数值的日志。";
    GET_ALARMS = "Connect so that its alarms are read too, or open a log that has them.", "请连接以同时读取其告警，或打开含有告警应答的日志。";
    GET_GAUGE = "Wait for the board's gauge report, and check that its battery is plugged in.", "请等待电源板上报电量计数据，并确认电池已插好。";
    SEE_THE_PANEL = "Read its alarms on its own lamps or display.", "请在其自身的指示灯或显示屏上查看告警。";
    CHARGE_TO_COMPARE = "Charge it to a third or more, and read it again.", "请充电至三分之一以上后再次读取。";
    METER_THE_BLOCKS = "Measure each block with a meter.", "请用万用表逐节实测。";
    GET_A_BASELINE = "Compare it with the data sheet. At the next visit, Cellwire compares it with today's value.", "请与规格书对比；下次巡检时将以本次为基准。";
    TEST_RESISTANCE = "Run the resistance test under Sensors.", "请在“传感器”页进行内阻测试。";
    TEST_AGAIN = "Check the sensor's leads, and test again after ten minutes.", "请检查传感器引线，10 分钟后复测。";
    WAIT_A_POLL = "Wait for the next poll.", "请等待下一轮读取。";
    WAIT_FOR_FLOAT = "Check the mains and the charger, and read it again once it is back on float.", "请检查市电和充电器，待恢复浮充后再次读取。";

    // States
    NEAR_EMPTY = "near empty", "接近放空";
    ON_THE_PLATEAU = "neither empty nor at the top of a charge", "未放空，也不在充电末端";
    NEAR_FULL = "near full", "接近充满";
    CHARGING = "charging", "充电中";
    DISCHARGING = "discharging", "放电中";
    AT_REST = "standby", "待机";
    STATE_AND_FLOW = "{0}, {1}", "{0}，{1}";
    FLAT = "empty", "已放空";
    ON_BATTERY = "discharging, the site is on battery", "放电中，站点正由电池供电";
    NOT_BEING_CHARGED = "not being charged", "未在充电";
    RECHARGING = "recharging", "回充中";
    ON_FLOAT = "on float", "浮充";
    ON_BOOST = "on boost", "均充";
    OVERCHARGED = "overcharged", "过充";

    // Causes
    SENSE_WIRE = "a sense wire", "采样线";
    PROBE = "a temperature probe", "温度探头";
    JOINT = "a bad connection", "连接电阻偏大";
    LOW_CAPACITY = "low capacity", "容量偏低";
    BEHIND = "less charge than the others", "电量落后";
    AHEAD = "more charge than the others", "电量超前";
    SELF_DISCHARGE = "self-discharge", "自放电";
    UNDECIDED = "cause not known yet", "原因待定";

    // Headlines, each after its device's name
    CELL_HAS_A_JOINT = "cell {0} has a bad connection", "单体 {0} 连接电阻偏大";
    CELL_HAS_LESS = "cell {0} has less capacity than the others", "单体 {0} 容量低于其他单体";
    CELL_IS_BEHIND = "cell {0} has less charge than the others", "单体 {0} 电量落后于其他单体";
    CELL_IS_AHEAD = "cell {0} has more charge than the others", "单体 {0} 电量超前于其他单体";
    CELL_LOSES_CHARGE = "cell {0} loses charge by itself", "单体 {0} 自放电";
    CELL_EMPTIES_EARLY = "cell {0} is empty {1} of the capacity before the others", "单体 {0} 比其他单体提前放空，相差容量的 {1}";
    LOWEST_DOWN_TO = "its lowest cell is down to {0}", "最低单体低至 {0}";
    HIGHEST_UP_TO = "its highest cell is up to {0}", "最高单体高达 {0}";
    CELLS_APART = "its cells are {0} apart", "单体压差达 {0}";
    PROBE_FAULT = "probe fault at {0}", "{0} 探头故障";
    DISCHARGE_OFF = "discharge MOSFET is off, so it gives no backup", "放电 MOSFET 已关断，无法备电";
    CHARGE_OFF = "charge MOSFET is off, and it is not full", "充电 MOSFET 已关断，且尚未充满";
    IS_NEARLY_EMPTY = "nearly empty, with little backup left", "即将放空，备电所剩无几";
    SOC_DRIFTED = "shows {0} of charge, but is nearly empty", "上报电量为 {0}，实际即将放空";
    IS_FLAT = "empty, at {0} per cell", "已放空，每单格仅 {0}";
    IS_OVERCHARGED = "overcharged at {0} per cell", "过充，每单格达 {0}";
    IS_NOT_CHARGED = "not being charged, at {0} per cell", "未在充电，每单格 {0}";
    BOOSTS_AT = "on boost at {0} per cell", "均充电压达每单格 {0}";
    LONG_BOOST = "on boost for {0}", "均充已持续 {0}";
    HIGH_FLOAT_CURRENT = "takes {0} on float", "浮充电流达 {0}";
    OVER_AMBIENT = "{0} warmer than the room", "温度比环境高 {0}";
    DEAD_CELL = "voltage is {0} low, a failed cell", "电压偏低 {0}，单格失效";
    MISSING_BLOCK = "never answered: a dead sensor or a dead block", "从未应答：传感器或蓄电池已失效";

    // The figures behind them
    OFF_MEDIAN_FIGURES = "{0} against the pack's median of {1}.", "实测 {0}，本组中位数 {1}。";
    NO_CELL_NUMBERS = "It gives only its lowest and its highest cell.", "设备仅提供最低和最高单体电压。";
    OPEN_WIRE_FIGURES = "An open sense wire gives a reading of 0 or of full scale.", "读数为 0 或满量程，是采样线断开的表现。";
    LOOSE_WIRE_FIGURES = "It and its neighbour are wrong by about {0} in opposite directions, and their sum is normal.", "该单体与相邻单体一高一低，各偏约 {0}，两者之和正常。";
    PROBE_READS = "It reads {0}, and the others {1}.", "其读数为 {0}，其他探头为 {1}。";
    PROBE_FIGURES = "An open or shorted probe gives such a reading. It is not the battery's temperature.", "这是探头断路或短路的读数，并非电池的实际温度。";
    JOINT_FIGURES = "When the current changes, it shows {0}. The pack's median is {1}. Both include the busbar.", "按电流阶跃测得 {0}，本组中位数为 {1}（含连接排）。";
    FOLLOWS_FIGURES = "It follows the current: {0} on charge and {1} on discharge.", "其偏差随电流变化：充电时 {0}，放电时 {1}。";
    ENDS_FIGURES = "Against the median it was {0} near empty and {1} near full.", "相对中位数，接近放空时为 {0}，接近充满时为 {1}。";
    SIZED_ENDS_FIGURES = "Against the median it was {0} near empty, which is {2} of the capacity, and {1} near full.", "相对中位数，接近放空时为 {0}（相当于容量的 {2}），接近充满时为 {1}。";
    SANK_IN = "With no current, it fell {0} more than the others in {1}.", "静置 {1} 内，相对其他单体下降了 {0}。";
    SANK = "With no current, it fell {0} more than the others.", "静置期间相对其他单体下降了 {0}。";
    BEHIND_AGAIN = "It had less charge at the baseline visit, and has less again.", "基准巡检时该单体已落后，本次再度落后。";
    NOT_BOTH_ENDS = "The cause is not known yet, because the pack was not seen both near empty and near full.", "尚未同时观察到接近放空和接近充满两种状态，原因待定。";
    ENDS_FIT_NO_CAUSE = "The cause is not known yet. Its voltages near empty and near full match no known cause.", "原因待定：其在接近放空和接近充满时的表现不符合任何一种原因。";
    DISCHARGE_OFF_FIGURES = "The pack reports the MOSFET as off: if the mains fails, it carries no load.", "电池组上报该 MOSFET 已关断：市电中断时它不会带载。";
    CHARGE_OFF_FIGURES = "The pack reports the MOSFET as off, so it takes no charge.", "电池组上报该 MOSFET 已关断，因此无法充电。";
    NEARLY_EMPTY_FIGURES = "With no current, its median cell would be at {0}.", "其单体中位数折算到静置时为 {0}。";
    ENDS_A_CHARGE = "The device reports this itself. It is full, and a charge often ends this way.", "由设备自行上报。电池已充满，充电常以此方式结束。";
    RUNAWAY_SIGN = "A full string takes little current. More can be the end of a recharge, a shorted cell, or thermal runaway.", "充满的电池串电流很小。电流偏大可能是回充末期、单格短路或热失控。";
    AGAINST_EARLIER = "{0} against {1} earlier in this visit.", "实测 {0}，本次巡检早些时候为 {1}。";
    AGAINST_MONITOR = "The median block is at {0}, and the monitor at {1}.", "各节温度中位数 {0}，监测装置处 {1}。";
    GAP_FIGURES = "The addresses before and after it answer.", "其余地址均连续，唯独缺少此地址。";
    GAP_AND_SUM_FIGURES = "Its address does not answer. The monitor reads {0}, but the blocks add up to {1}.", "缺少此地址，且组电压为 {0}，各节电压之和仅 {1}。";
    LIMIT_AT_TEMPERATURE = "Limit at this temperature: {0} {1}.", "当前温度下的限值 {1}，{0}。";

    // What to do
    DO_SENSE_WIRE = "Repair the sense wire. First measure the cell and its neighbours: they are probably healthy.", "请修复采样线。先实测该单体及相邻单体：它们很可能是正常的。";
    DO_PROBE = "Repair or replace the probe. Until then, measure the battery's temperature in another way.", "请修复或更换探头。在此之前用其他方法核实电池温度。";
    DO_JOINT = "Tighten the cell's busbars, then switch the load on and off to test again.", "请重新紧固该单体的连接排，再通断负载复测。";
    DO_LOW_CAPACITY = "Replace the cell or the pack. Balancing will not help.", "请更换该单体或电池组。均衡无法解决。";
    DO_BALANCE = "Balance the pack by holding it at full charge. A 200 mA balancer moves 1 Ah in 5 hours.", "请将电池组保持在满充状态进行均衡。200 mA 的均衡电路每 5 小时可均衡 1 Ah。";
    DO_SELF_DISCHARGE = "Take the pack out of service: a cell that leaks charge gets worse.", "请停用该电池组：自放电的单体只会继续恶化。";
    DO_ODD_CELL = "Measure the cell with a meter. Do not rely on this pack until the cause is known.", "请实测该单体；查明原因之前，不要依赖该电池组备电。";
    DO_SEE_BOTH_ENDS = "To find the cause, stay connected while the pack is charged full and then discharged to near empty.", "要查明原因，请保持连接，将电池组充满后再放电至接近放空。";
    DO_SEE_FULL = "Charge the pack full while connected. If the cell is still low then, it needs balancing. If not, it has lost capacity.", "请保持连接并将电池组充满：届时仍偏低的单体需要均衡，不再偏低的则是容量下降。";
    DO_SEE_EMPTY = "Discharge the pack to near empty while connected. That shows whether the cell needs balancing or has lost capacity.", "请保持连接并放电至接近放空：由此可区分该单体是需要均衡还是容量下降。";
    DO_SEE_REST = "Charge the pack full, rest it for a day and read it again. A cell whose voltage has fallen loses charge by itself.", "请将电池组充满，静置一天后再次读取：电压下降的单体即为自放电。";
    DO_END_OF_CHARGE = "Do nothing if it clears with the next discharge. If it comes back, lower the charger's voltage or let the pack balance.", "若下次放电后即消除，则无需处理。若反复出现，请调低充电电压或让电池组均衡。";
    DO_DISCHARGE_OFF = "Find out why it is off, and switch it on again. Look at its alarms, its breaker and its switch.", "请查明关断原因并重新接通。检查其告警、断路器和开关。";
    DO_CHARGE_OFF = "Find out why it is off, and switch it on again: the pack will not be recharged.", "请查明关断原因并重新接通：否则电池组无法回充。";
    DO_SOC_DRIFT = "Charge it fully. That also corrects its state of charge.", "请将其充满，电量计也会随之校准。";
    DO_FLAT = "Recharge it now. It gives no backup, and it is damaged if it stays empty. Check the mains, the charger and its fuse.", "请立即充电：它已无法备电，亏电搁置还会硫化。检查市电、充电器及其熔断器。";
    DO_NOT_CHARGED = "Check the charger, the battery's fuse or breaker, and the mains.", "请检查充电器、电池熔断器或断路器以及市电。";
    DO_LONG_BOOST = "Check why the charger does not go back to float.", "请查明充电器为何不转回浮充。";
    DO_FLOAT_CURRENT = "See whether the current falls. If it holds or rises, look for a warm block, and lower the voltage.", "请观察电流是否下降。若不降反升或持续不变，请查找发热的蓄电池并调低电压。";
    DO_DEAD_CELL = "Confirm the voltage with a meter at its terminals, then replace the block.", "在极柱处实测确认电压后，请更换该节蓄电池。";
    DO_MISSING_BLOCK = "Measure that block with a meter. If it is healthy, check its sensor's leads, cable and address.", "请实测该节蓄电池。若电压正常，请检查其传感器的引线、通信线和地址。";

    // Limits
    ALONE_AT_AN_END = "One cell below the median, near empty or full", "接近放空或充满时，个别单体低于中位数";
    UNDER_A_RESTING_MEDIAN = "Cell below the median, near empty with no current", "接近放空并静置时，单体低于中位数";
    CELL_LAG = "Charge difference of one cell, as a share of capacity", "单体落后或超前的容量";
    CELL_RESISTANCE_RISE = "Cell resistance above the median", "单体内阻高出中位数";
    A_CELL_ON_LOAD = "Voltage per cell on load", "带载时每单格电压";
    A_CELL_AT_REST = "Voltage per cell with no current", "无电流时每单格电压";
    BOOST_A_CELL = "Boost voltage per cell", "每单格均充电压";
    TIME_ON_BOOST = "Time on boost", "均充时长";
    FLOAT_CURRENT = "Float current, with no baseline", "浮充电流（无基准时）";
    FAILED_2V = "Failed 2 V block: difference from the median", "2 V 蓄电池失效，偏离中位数";
    FAILED_6V = "Failed 6 V block: difference from the median", "6 V 蓄电池失效，偏离中位数";
    FAILED_12V = "Failed 12 V block: difference from the median", "12 V 蓄电池失效，偏离中位数";
    RUNAWAY = "Warmer than the string or the room", "温度高出整串或环境";
}
