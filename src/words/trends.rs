cellwire_words::catalogue! {
    NO_TRENDS_YET = "No trends yet", "尚无趋势";
    TRENDS_HINT = "Trends need values with times: from a live line, a recording, or a capture with time stamps.", "趋势需要带时间的数值：来自实时线路、巡检记录或带时间戳的抓包。";
    ADD_A_CHART = "Add a chart", "添加图表";
    ZOOM_IN = "Zoom in", "放大";
    ZOOM_OUT = "Zoom out", "缩小";
    EARLIER = "Earlier", "更早";
    LATER = "Later", "更晚";
    SHOW_ALL = "Show all", "显示全部";
    REMOVE = "Remove", "移除";
    CHART_HINT = "Point at a line to name it, click for its frame, and drag to zoom. By keyboard: ← → time, ↑ ↓ line, Enter frame.", "指向曲线可查看名称，点击可查看原始帧，拖动可放大。键盘：← → 时间，↑ ↓ 曲线，Enter 原始帧。";
    SEARCH_HINT = "such as pack 3 cell 11", "例如：电池组 3 单体 11";
    MATCHES = "Matches", "匹配项";
    NO_SUCH_VALUE = "No value has all these words in its name.", "没有名称包含这些词的数值。";
    MORE_TO_FIND = "{0} more: type to narrow them", "另有 {0} 项，请继续输入以缩小范围";
    SHOW_ITS_FRAME = "Show its frame", "查看原始帧";
}
