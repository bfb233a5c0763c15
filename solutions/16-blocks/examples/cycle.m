#import <Foundation/Foundation.h>
#include <stdio.h>

@interface Downloader : NSObject
@property (copy) void (^onDone)(void);
@end

@implementation Downloader
- (void)save { puts("saved"); }
- (void)start {
    void (^finish)(void) = ^{ [self save]; };
    self.onDone = finish;
}
- (void)dealloc { puts("dealloc"); }
@end

int main(void) {
    @autoreleasepool {
        Downloader *downloader = [[Downloader alloc] init];
        [downloader start];
        downloader.onDone();
    }
}
