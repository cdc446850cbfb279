cellwire_words::catalogue! {
    NO_TRAFFIC_YET = "No traffic yet", "尚无通信";
    TRAFFIC_HINT = "Every frame on the open lines is listed here, down to its bytes.", "已打开线路上的每一帧都会列于此处，并可查看到字节。";
    DAMAGED_HEAD = "Damaged", "损坏";
    UNANSWERED = "Unanswered", "无应答";
    ECHOES = "Echoes", "回显";
    BYTES_SKIPPED = "Bytes skipped", "跳过的字节";
    LINE_ERRORS = "Line errors", "线路错误";
    MEAN_REPLY = "Mean reply", "平均应答时间";
    SLOWEST_REPLY = "Slowest reply", "最慢应答";
    COUNTS_OF_THE_LINES = "Line statistics", "线路统计";
}
