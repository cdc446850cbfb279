cellwire_words::catalogue! {
    LINE = "Line {0}", "线路 {0}";
    STALE_SINCE = "Stale: last heard {0}", "数据过期：最后应答 {0}";
    STALE_FOR = "Stale: {0} old", "数据过期：{0}前";
    STALE_NO_ANSWER = "Stale: no answer", "数据过期：无应答";
    AGO = "{0} ago", "{0}前";
    YOUR_LABEL = "Your label", "自定义标签";
    LABEL_HINT = "such as rack 2, top", "例如：2 号机架顶层";
    NONE_IN_OPENED = "The opened file has no valid reply from such a device, up to the frame that is shown.", "截至当前帧，已打开的内容中没有此类设备通过校验的应答。";
    STILL_LOOKING = "Devices appear here as soon as they answer. The bar above says what is being tried.", "设备一旦应答即显示于此。上方状态栏显示正在尝试的内容。";
    PRESS_CONNECT = "Press Connect and choose the adapter. Cellwire finds the speed and the addresses, and sends only reads.", "点击“连接”并选择适配器。Cellwire 会自动查找波特率和地址，且只发送读取命令。";
    NO_HARDWARE_AT_HAND = "With no hardware at hand, press Demo, or paste a log under Decode.", "手边没有设备时，可点击“演示”，或在“解码”中粘贴日志。";
    SHOW_ITS_CHART = "Show its chart", "查看其趋势图";
    CHART = "Chart", "趋势图";
    THE_FRAME = "Frame", "原始帧";
}
